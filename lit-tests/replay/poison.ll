; Poison may be computed and dropped, but a run that depends on it, or on undef, is no witness.
; RUN: %witnesses %s
declare void @llvm.trap()

define internal void @expect(i1 %holds) {
  br i1 %holds, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

define void @spared_branch_on_poison(i32 %x) {
  %next = add nsw i32 %x, 1
  %grew = icmp sgt i32 %next, %x
  call void @expect(i1 %grew)
  ret void
}

define void @refuted_unused_poison(i32 %x) {
  %next = add nsw i32 %x, 1
  %small = icmp ne i32 %x, 2147483647
  call void @expect(i1 %small)
  ret void
}

define void @spared_poison_in_memory(i8 %x) {
  %slot = alloca [2 x i8]
  %next = add nuw i8 %x, 1
  store i8 %next, ptr %slot
  %back = load i8, ptr %slot
  %positive = icmp ne i8 %back, 0
  call void @expect(i1 %positive)
  ret void
}

define void @spared_flags(i8 %x) {
  %half = lshr exact i8 %x, 1
  %whole = shl i8 %half, 1
  %even = icmp eq i8 %whole, %x
  call void @expect(i1 %even)
  %more = or disjoint i8 %x, 2
  %differs = icmp ne i8 %more, %x
  call void @expect(i1 %differs)
  %wide = zext nneg i8 %x to i32
  %low = icmp ult i32 %wide, 128
  call void @expect(i1 %low)
  %narrow = trunc nuw i8 %x to i4
  %again = zext i4 %narrow to i8
  %same = icmp eq i8 %again, %x
  call void @expect(i1 %same)
  ret void
}

define void @spared_undef(i1 %pick) {
  %x = select i1 %pick, i32 undef, i32 1
  %one = icmp eq i32 %x, 1
  call void @expect(i1 %one)
  ret void
}

define internal void @takes_defined(i32 noundef %x) {
  ret void
}

define void @spared_noundef(i32 %x) {
  %next = add nsw i32 %x, 1
  call void @takes_defined(i32 %next)
  %small = icmp ne i32 %x, 2147483647
  call void @expect(i1 %small)
  ret void
}

define internal range(i32 -3, 4) i32 @die(i32 %x) {
  ret i32 %x
}

define void @spared_ranges(i32 range(i32 0, 10) %x, i32 %y, i32 %z) {
  %a = call i32 @die(i32 %y)
  %slot = alloca i32
  store i32 %z, ptr %slot
  %b = load i32, ptr %slot, !range !{i32 0, i32 5}
  %ab = add i32 %a, %b
  %sum = add i32 %ab, %x
  %small = icmp slt i32 %sum, 17
  call void @expect(i1 %small)
  ret void
}

define void @spared_lifetime(i32 %x) {
  %slot = alloca i32
  call void @llvm.lifetime.start.p0(i64 4, ptr %slot)
  store i32 %x, ptr %slot
  call void @llvm.lifetime.end.p0(i64 4, ptr %slot)
  %back = load i32, ptr %slot
  %zero = icmp eq i32 %back, 0
  call void @expect(i1 %zero)
  ret void
}

define void @spared_too_wide(i32 %x) {
  %wide = zext i32 %x to i256
  %high = shl i256 %wide, 200
  %low = lshr i256 %high, 200
  %same = icmp eq i256 %low, %wide
  call void @expect(i1 %same)
  ret void
}

define void @refuted_swapping_phis(i32 %n) {
start:
  br label %head
head:
  %a = phi i32 [ 1, %start ], [ %b, %head ]
  %b = phi i32 [ 2, %start ], [ %a, %head ]
  %i = phi i32 [ 0, %start ], [ %next, %head ]
  %next = add i32 %i, 1
  %more = icmp slt i32 %i, %n
  br i1 %more, label %head, label %exit
exit:
  %kept = icmp eq i32 %b, 2
  call void @expect(i1 %kept)
  ret void
}
