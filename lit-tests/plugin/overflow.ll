; C's rule that overflow is undefined is used only on what clang's front end has just made. Here
; the square is speculated, and the check does fail for 50000.
; RUN: %clang -w -O2 %load %s -o %t && not --crash %t
; RUN: %clang -w -O2 %load -x ir - -o %t < %s && not --crash %t
; RUN: %opt -load-pass-plugin=%plugin -O2 %s -o %t.bc && %clang -w %t.bc -o %t && not --crash %t
source_filename = "square.c"

declare void @llvm.trap()

define void @entry(i32 noundef %x) noinline {
start:
  %square = mul nsw i32 %x, %x
  %fits = icmp sle i32 %x, 46340
  br i1 %fits, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

@input = global i32 50000

define i32 @main() {
  %x = load volatile i32, ptr @input
  call void @entry(i32 %x)
  ret i32 0
}

!llvm.ident = !{!0}
!0 = !{!"clang version 22"}
