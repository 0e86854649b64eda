; The default attaches facts as data, changes no code, and survives bitcode.
; RUN: %opt -load-pass-plugin=%plugin -passes=polyinv %s -o %t.bc
; RUN: llvm-dis %t.bc -o - | FileCheck %s
; RUN: %opt -S < %s | grep -v '^;' | grep . > %t.before
; RUN: llvm-dis %t.bc -o - | sed -e 's/,* !polyinv[.a-z]* ![0-9]*//' -e '/^[!;]/d' -e 's/source_filename.*/source_filename = "<stdin>"/' | grep . > %t.after
; RUN: diff %t.before %t.after

; A reader that follows the documented format finds the loop, its values and its polynomial.
; RUN: llvm-dis %t.bc -o - | %python %S/Inputs/read_metadata.py | FileCheck %s --check-prefix=READ

; A second run leaves the same.
; RUN: %opt -load-pass-plugin=%plugin -passes=polyinv -S %s -o %t.once
; RUN: %opt -load-pass-plugin=%plugin -passes='polyinv,invalidate<polyinv>,polyinv' -S %s -o %t.twice
; RUN: diff %t.once %t.twice

; CHECK: define i64 @triangle({{.*}}) !polyinv ![[ALL:[0-9]+]]
; CHECK: ![[ALL]] = !{i32 1, !

; READ-DAG: triangle loop at head, machine: {{\+1\*%i\*%i -1\*%i -2\*%sum|\+1\*%i \+2\*%sum -1\*%i\*%i}} == 0
; READ-DAG: triangle post at each return, machine: {{\+1\*argument0\*argument0 -1\*argument0 -2\*result|\+1\*argument0 \+2\*result -1\*argument0\*argument0}} == 0
define i64 @triangle(i64 noundef %n) {
start:
  %fits = icmp ult i64 %n, 1000000
  call void @llvm.assume(i1 %fits)
  br label %head
head:
  %i = phi i64 [ 0, %start ], [ %i.next, %body ]
  %sum = phi i64 [ 0, %start ], [ %sum.next, %body ]
  %more = icmp slt i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %sum.next = add nsw i64 %sum, %i
  %i.next = add nsw i64 %i, 1
  br label %head
done:
  ret i64 %sum
}

declare void @llvm.assume(i1)
