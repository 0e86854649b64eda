; fold=yes removes the branch to each proved failure, leaves no assume, and keeps each near miss.
; RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<fold=yes;emit=none>' -S %s | FileCheck %s
; RUN: %opt -load-pass-plugin=%plugin -passes='polyinv<emit=none>' -S %s | FileCheck %s --check-prefix=DEFAULT

declare void @llvm.trap()
declare void @reach_error()
declare void @_ZN4core9panicking18panic_bounds_check17h0123456789abcdefE(i64, i64, ptr) noreturn
declare i32 @personality(...)

; DEFAULT-LABEL: @square
; DEFAULT: call void @llvm.trap
; CHECK-LABEL: @square
; CHECK-NEXT: start:
; CHECK-NEXT: br label %done
; CHECK-NOT: trap
; CHECK: ret void
define void @square(i16 noundef %x) {
start:
  %wide = sext i16 %x to i64
  %square = mul nsw i64 %wide, %wide
  %fine = icmp sge i64 %square, %wide
  br i1 %fine, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; Two checks share a trap, and only the first is true.
; CHECK-LABEL: @shared
; CHECK-NOT: icmp sge
; CHECK: %strict = icmp sgt
; CHECK-NEXT: br i1 %strict, label %done, label %fail
; CHECK: call void @llvm.trap
define void @shared(i16 noundef %x) {
start:
  %wide = sext i16 %x to i64
  %square = mul nsw i64 %wide, %wide
  %fine = icmp sge i64 %square, %wide
  br i1 %fine, label %next, label %fail
next:
  %strict = icmp sgt i64 %square, %wide
  br i1 %strict, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; A failure that returns, and a phi after it.
; CHECK-LABEL: @recovers
; CHECK-NOT: reach_error
; CHECK: ret i32 1
define i32 @recovers(i8 noundef %x) {
start:
  %wide = sext i8 %x to i32
  %square = mul nsw i32 %wide, %wide
  %bad = icmp slt i32 %square, 0
  br i1 %bad, label %fail, label %done
fail:
  call void @reach_error()
  br label %done
done:
  %result = phi i32 [ 1, %start ], [ 2, %fail ]
  ret i32 %result
}

; One case of a switch.
; CHECK-LABEL: @switched
; CHECK-NOT: trap
; CHECK: ret i32 7
define i32 @switched(i8 noundef %x) {
start:
  %wide = sext i8 %x to i32
  %square = mul nsw i32 %wide, %wide
  switch i32 %square, label %other [ i32 -4, label %fail
                                     i32 4, label %four ]
fail:
  call void @llvm.trap()
  unreachable
four:
  ret i32 7
other:
  ret i32 0
}

; A panic that unwinds takes its landing pad with it.
; CHECK-LABEL: @unwinds
; CHECK-NOT: {{invoke|landingpad}}
; CHECK: ret void
define void @unwinds(i16 noundef %x) personality ptr @personality {
start:
  %wide = sext i16 %x to i64
  %square = mul nsw i64 %wide, %wide
  %fine = icmp sge i64 %square, %wide
  br i1 %fine, label %done, label %fail
fail:
  invoke void @_ZN4core9panicking18panic_bounds_check17h0123456789abcdefE(i64 0, i64 0, ptr null)
      to label %never unwind label %pad
never:
  unreachable
pad:
  %thrown = landingpad { ptr, i32 } cleanup
  resume { ptr, i32 } %thrown
done:
  ret void
}

; The failure is out of reach only because a call before it does not return. That call must stay.
; CHECK-LABEL: @after_exit
; CHECK: br i1 %zero
; CHECK: call void @exit(i32 3)
declare void @exit(i32)
define void @after_exit(i32 noundef %x) {
start:
  %zero = icmp eq i32 %x, 0
  br i1 %zero, label %leave, label %done
leave:
  call void @exit(i32 3)
  call void @llvm.trap()
  unreachable
done:
  ret void
}
