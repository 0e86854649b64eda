; Each function is defined for its input, though it computes poison or undef. No assume or check may
; read such a value, and no fact may take its range for granted.
; DEFINE: %{emit} = none
; DEFINE: %{run} = %opt -load-pass-plugin=%plugin -passes='polyinv<emit=%{emit};fold=yes>' -S %s -o %t.ll && \
; DEFINE:   %clang -w -O0 %t.ll -o %t.plain && %t.plain | FileCheck %s && \
; DEFINE:   %clang -w -O2 %t.ll -o %t.optimised && %t.optimised | FileCheck %s && \
; DEFINE:   FileCheck %s --check-prefix=IR < %t.ll
; REDEFINE: %{emit} = assume
; RUN: %{run}
; REDEFINE: %{emit} = check
; RUN: %{run}

; The sum overflows and is never used. The counter is still worth a fact.
; CHECK: accumulator 40
; IR-LABEL: define i32 @accumulator
; IR: %sum = phi
; IR-NOT: %sum{{[, ]}}
; IR: %holds
; IR-NOT: %sum{{[, ]}}
; IR: %more =
define i32 @accumulator(i32 noundef %n) {
start:
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %body ]
  %sum = phi i32 [ 0, %start ], [ %sum.next, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %done
body:
  %sum.next = add nsw i32 %sum, 1073741824
  %i.next = add nsw i32 %i, 1
  br label %head
done:
  ret i32 %i
}

; The square is computed early, and not selected.
; CHECK: speculated 50007
define i32 @speculated(i32 noundef %x) {
start:
  %square = mul nsw i32 %x, %x
  %small = icmp ult i32 %x, 100
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %head ]
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %x
  br i1 %more, label %head, label %done
done:
  %chosen = select i1 %small, i32 %square, i32 7
  %result = add nsw i32 %chosen, %i.next
  ret i32 %result
}

; A frozen overflow is any value at all.
; CHECK: frozen 0
define i32 @frozen(i32 noundef %x) {
start:
  %next = add nsw i32 %x, 1
  %any = freeze i32 %next
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %head ]
  %kept = phi i32 [ %any, %start ], [ %kept, %head ]
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 3
  br i1 %more, label %head, label %done
done:
  %zero = sub i32 %kept, %any
  ret i32 %zero
}

; Poison may go to memory, and to a call.
; CHECK: stored 9
@cell = global i32 0
define i32 @stored(i32 noundef %n) {
start:
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %head ]
  %big = mul nsw i32 %i, 1073741824
  store i32 %big, ptr @cell
  %same = call i32 @passed_on(i32 %big)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %head, label %done
done:
  ret i32 %i.next
}

; Neither the argument nor the result is noundef.
; IR-LABEL: define internal i32 @passed_on
; IR-NOT: %holds
; IR: ret i32
define internal i32 @passed_on(i32 %x) noinline {
  %twice = add i32 %x, %x
  ret i32 %twice
}

; undef differs at each use, and so does a slot that nothing has written.
; CHECK: undefined 5
; IR-LABEL: define i32 @undefined
; IR: %b = phi
; IR-NOT: {{%[ab][, ]|load}}
; IR: %more =
define i32 @undefined(i32 noundef %n) {
start:
  %slot = alloca i32
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %body ]
  %a = phi i32 [ undef, %start ], [ %i.next, %body ]
  %b = phi i32 [ poison, %start ], [ %i.next, %body ]
  %more = icmp slt i32 %i, %n
  br i1 %more, label %body, label %done
body:
  %i.next = add nsw i32 %i, 1
  store i32 %i.next, ptr %slot
  br label %head
done:
  %last = load i32, ptr %slot
  %zero = sub i32 %a, %b
  %result = add i32 %last, %zero
  ret i32 %result
}

; The sum wraps, so its equality holds only modulo 2^32, and must be tested so.
; CHECK: wrapping -1474936480
define i32 @wrapping(i32 noundef %n) {
start:
  br label %head
head:
  %i = phi i32 [ 0, %start ], [ %i.next, %body ]
  %sum = phi i32 [ 0, %start ], [ %sum.next, %body ]
  %more = icmp ult i32 %i, %n
  br i1 %more, label %body, label %done
body:
  %sum.next = add i32 %sum, %i
  %i.next = add i32 %i, 1
  br label %head
done:
  ret i32 %sum
}

@line = constant [7 x i8] c"%s %d\0A\00"
@name.accumulator = constant [12 x i8] c"accumulator\00"
@name.speculated = constant [11 x i8] c"speculated\00"
@name.frozen = constant [7 x i8] c"frozen\00"
@name.stored = constant [7 x i8] c"stored\00"
@name.undefined = constant [10 x i8] c"undefined\00"
@name.wrapping = constant [9 x i8] c"wrapping\00"
@input = global i32 0

declare i32 @printf(ptr, ...)

define void @show(ptr %name, ptr %function, i32 %value) {
  store volatile i32 %value, ptr @input
  %hidden = load volatile i32, ptr @input
  %result = call i32 %function(i32 %hidden)
  call i32 (ptr, ...) @printf(ptr @line, ptr %name, i32 %result)
  ret void
}

define i32 @main() {
  call void @show(ptr @name.accumulator, ptr @accumulator, i32 40)
  call void @show(ptr @name.speculated, ptr @speculated, i32 50000)
  call void @show(ptr @name.frozen, ptr @frozen, i32 2147483647)
  call void @show(ptr @name.stored, ptr @stored, i32 9)
  call void @show(ptr @name.undefined, ptr @undefined, i32 5)
  call void @show(ptr @name.wrapping, ptr @wrapping, i32 200000)
  ret i32 0
}
