; A function's own options are still there after optimisation, where poison may be harmless.
; RUN: %verdicts
@text = private constant [35 x i8] c"polyinv.options overflow=undefined\00"
@llvm.global.annotations = appending global [2 x { ptr, ptr, ptr, i32, ptr }] [
  { ptr, ptr, ptr, i32, ptr } { ptr @fails_speculated_sum, ptr @text, ptr null, i32 1, ptr null },
  { ptr, ptr, ptr, i32, ptr } { ptr @holds_branch_on_the_sum, ptr @text, ptr null, i32 1, ptr null }
]

declare void @llvm.trap()
declare i1 @choice()

define void @fails_speculated_sum(i32 noundef %x) {
start:
  %sum = add nsw i32 %x, 1
  br label %head
head:
  %kept = phi i32 [ %sum, %start ], [ %kept, %head ]
  %again = call i1 @choice()
  br i1 %again, label %head, label %done
done:
  %greatest = icmp eq i32 %x, 2147483647
  %shrank = icmp slt i32 %kept, %x
  %wrong = select i1 %greatest, i1 true, i1 %shrank
  br i1 %wrong, label %fail, label %end
fail:
  call void @llvm.trap()
  unreachable
end:
  ret void
}

define void @holds_branch_on_the_sum(i32 noundef %x) {
  %sum = add nsw i32 %x, 1
  %shrank = icmp slt i32 %sum, %x
  br i1 %shrank, label %fail, label %end
fail:
  call void @llvm.trap()
  unreachable
end:
  ret void
}
