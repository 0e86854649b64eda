; RUN: %verdicts
declare void @llvm.trap()
declare i1 @choice()
declare range(i32 0, 10) i32 @digit()

define internal void @check(i1 %ok) {
  br i1 %ok, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

define void @holds_branch_on_the_sum(i32 %x) {
  %next = add nsw i32 %x, 1
  %grew = icmp sgt i32 %next, %x
  call void @check(i1 %grew)
  ret void
}

define void @holds_freeze_of_a_defined_value(i32 noundef %x) {
  %frozen = freeze i32 %x
  %same = icmp eq i32 %frozen, %x
  call void @check(i1 %same)
  ret void
}

define void @fails_two_freezes(i32 %x) {
  %first = freeze i32 %x
  %second = freeze i32 %x
  %same = icmp eq i32 %first, %second
  call void @check(i1 %same)
  ret void
}

define void @fails_freeze_in_each_turn(i32 %x) {
start:
  br label %head
head:
  %last = phi i32 [ 0, %start ], [ %now, %test ]
  %is_first = phi i1 [ true, %start ], [ false, %test ]
  %now = freeze i32 %x
  br label %test
test:
  %same = icmp eq i32 %last, %now
  %ok = or i1 %is_first, %same
  call void @check(i1 %ok)
  br label %head
}

define void @fails_freeze_of_a_stored_undef(i1 noundef %side) {
start:
  %slot = alloca i32
  store i32 undef, ptr %slot
  br i1 %side, label %set, label %join
set:
  store i32 5, ptr %slot
  br label %join
join:
  %x = load i32, ptr %slot
  %frozen = freeze i32 %x
  %five = icmp eq i32 %frozen, 5
  call void @check(i1 %five)
  ret void
}

; The tag says which value the other phi has.
define void @holds_optional_index(i64 noundef %n) {
start:
  br label %head
head:
  %i = phi i64 [ 0, %start ], [ %after, %use ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %some, label %join
some:
  %next = add nuw i64 %i, 1
  br label %join
join:
  %tag = phi i64 [ 1, %some ], [ 0, %head ]
  %after = phi i64 [ %next, %some ], [ %i, %head ]
  %present = trunc nuw i64 %tag to i1
  br i1 %present, label %use, label %done
use:
  store volatile i8 0, ptr null
  %inside = icmp ult i64 %i, %n
  call void @check(i1 %inside)
  br label %head
done:
  ret void
}

; The poison goes through a summary, and is frozen on the other side.
define internal i32 @slow_identity(i32 %x) {
start:
  br label %head
head:
  %again = call i1 @choice()
  br i1 %again, label %head, label %exit
exit:
  ret i32 %x
}

define void @fails_poison_argument_returns(i32 noundef %x) {
  %next = add nsw i32 %x, 1
  %back = call i32 @slow_identity(i32 %next)
  %is_last = icmp eq i32 %x, 2147483647
  %safe = select i1 %is_last, i32 -1, i32 %back
  %differs = icmp ne i32 %back, 5
  %ok = select i1 %is_last, i1 false, i1 %differs
  %either = select i1 %is_last, i1 %ok, i1 true
  call void @check(i1 %either)
  ret void
}

define void @holds_range_attribute(i32 range(i32 1, 4) %scale) {
  %d = call i32 @digit()
  %product = mul i32 %d, %scale
  %small = icmp ule i32 %product, 27
  call void @check(i1 %small)
  ret void
}

define void @fails_range_metadata(ptr %p) {
  %x = load i8, ptr %p, !range !0
  %small = icmp ult i8 %x, 3
  call void @check(i1 %small)
  ret void
}

define void @holds_range_metadata(ptr %p) {
  %x = load i8, ptr %p, !range !0
  %small = icmp slt i8 %x, 3
  call void @check(i1 %small)
  ret void
}

define void @holds_pair_through_a_phi(i64 %n, i1 %side) {
start:
  %left = insertvalue { i64, i64 } { i64 0, i64 poison }, i64 %n, 1
  br i1 %side, label %other, label %join
other:
  br label %join
join:
  %pair = phi { i64, i64 } [ %left, %start ], [ { i64 1, i64 2 }, %other ]
  %low = extractvalue { i64, i64 } %pair, 0
  %high = extractvalue { i64, i64 } %pair, 1
  %ordered = icmp ule i64 %low, %high
  call void @check(i1 %ordered)
  ret void
}

define void @fails_pair_through_a_select(i64 %n, i1 %side) {
  %left = insertvalue { i64, i64 } { i64 1, i64 poison }, i64 %n, 1
  %pair = select i1 %side, { i64, i64 } %left, { i64, i64 } { i64 1, i64 2 }
  %low = extractvalue { i64, i64 } %pair, 0
  %high = extractvalue { i64, i64 } %pair, 1
  %ordered = icmp ule i64 %low, %high
  call void @check(i1 %ordered)
  ret void
}

; What InstCombine makes of `a >= 0 && b >= 0`, of `a < 64 && b < 64`, and of a bounds check.
define void @holds_merged_tests(i64 %a, i64 %b) {
start:
  %both = or i64 %a, %b
  %natural = icmp sgt i64 %both, -1
  %small = icmp ult i64 %both, 64
  %valid = and i1 %natural, %small
  br i1 %valid, label %use, label %done
use:
  %row = mul i64 %a, 64
  %at = add i64 %row, %b
  %high = and i64 %at, 4611686018427383808
  %inside = icmp eq i64 %high, 0
  call void @check(i1 %inside)
  br label %done
done:
  ret void
}

; Another unit's copy may not have been refined in the same way.
define linkonce_odr i32 @refined() {
  ret i32 0
}

define void @fails_inline_function() {
  %x = call i32 @refined()
  %zero = icmp eq i32 %x, 0
  call void @check(i1 %zero)
  ret void
}

!0 = !{i8 -2, i8 3}

; The difference is poison if a < b, and the loop carries what is computed from it.
define void @fails_saturated_poison(i32 noundef %a, i32 noundef %b) {
start:
  %difference = sub nuw i32 %a, %b
  %next = call i32 @llvm.uadd.sat.i32(i32 %difference, i32 1)
  br label %head
head:
  %kept = phi i32 [ %next, %start ], [ %kept, %head ]
  %again = call i1 @choice()
  br i1 %again, label %head, label %done
done:
  %ordered = icmp uge i32 %a, %b
  br i1 %ordered, label %use, label %other
use:
  %fits = icmp ule i32 %kept, -1
  call void @check(i1 %fits)
  ret void
other:
  %a.zero = icmp eq i32 %a, 0
  %b.five = icmp eq i32 %b, 5
  %both = and i1 %a.zero, %b.five
  %neither = xor i1 %both, true
  call void @check(i1 %neither)
  ret void
}

define void @holds_saturated_difference(i32 noundef %a, i32 noundef %b) {
  %difference = sub nuw i32 %a, %b
  %next = call i32 @llvm.uadd.sat.i32(i32 %difference, i32 1)
  %positive = icmp ugt i32 %next, 0
  call void @check(i1 %positive)
  ret void
}

; The address is poison for a null base and a negative offset, and then it is not loaded from.
define void @fails_address_that_is_not_always_loaded(ptr noundef %base, i64 noundef %offset) {
start:
  %address = getelementptr inbounds i8, ptr %base, i64 %offset
  br label %head
head:
  %kept = phi ptr [ %address, %start ], [ %kept, %head ]
  %again = call i1 @choice()
  br i1 %again, label %head, label %done
done:
  %negative = icmp slt i64 %offset, 0
  br i1 %negative, label %other, label %use
use:
  %loaded = load ptr, ptr %kept
  %differs = icmp ne ptr %loaded, %kept
  br i1 %differs, label %other, label %end
other:
  %is.set = icmp ne ptr %base, null
  %safe = select i1 %negative, i1 %is.set, i1 true
  call void @check(i1 %safe)
  br label %end
end:
  ret void
}
