#include "shim/edits.h"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

using namespace llvm;

// An annotation knows its line without debug information, so the location is made afresh. Nothing
// in the module refers to it.
static DiagnosticLocation locate(Function &function, polyinv_position position) {
    const DISubprogram *described = function.getSubprogram();
    if (!position.file || !position.line)
        return described;
    DIBuilder builder(*function.getParent());
    DIFile *file = builder.createFile(position.file, described ? described->getDirectory() : "");
    DISubprogram *scope = builder.createFunction(file, "", "", file, 0, nullptr, 0);
    return DebugLoc(DILocation::get(function.getContext(), position.line, position.column, scope));
}

void send_message(message_kind kind, const char *name, LLVMValueRef function,
                  polyinv_position position, const char *text) {
    Function &subject = *unwrap<Function>(function);
    LLVMContext &context = subject.getContext();
    const DiagnosticLocation place = locate(subject, position);
    const BasicBlock *region = subject.empty() ? nullptr : &subject.front();
    if (kind == MESSAGE_ERROR || !region)
        context.diagnose(DiagnosticInfoUnsupported(subject, text, place,
                                                   kind == MESSAGE_ERROR ? DS_Error : DS_Warning));
    else if (kind == MESSAGE_WARNING)
        context.diagnose(DiagnosticInfoOptimizationFailure("polyinv", name, place, region) << text);
    else if (kind == MESSAGE_MISSED)
        context.diagnose(OptimizationRemarkMissed("polyinv", name, place, region) << text);
    else
        context.diagnose(OptimizationRemark("polyinv", name, place, region) << text);
}

// Left to SimplifyCFG, a branch to `unreachable` would become an assume, which can block
// vectorisation. So the branch is decided here.
static void avoid(BranchInst &branch, BasicBlock &dead) {
    SmallVector<WeakTrackingVH> condition{branch.getCondition()};
    branch.setCondition(ConstantInt::getBool(dead.getContext(), branch.getSuccessor(0) != &dead));
    ConstantFoldTerminator(branch.getParent());
    RecursivelyDeleteTriviallyDeadInstructionsPermissive(condition);
}

// What surely leads to an instruction that never runs does not run either.
static void remove_backwards(Instruction *first, SmallVectorImpl<WeakVH> &pending) {
    BasicBlock *block = first->getParent();
    while (first->getIterator() != block->getFirstInsertionPt() &&
           isGuaranteedToTransferExecutionToSuccessor(first->getPrevNode()))
        first = first->getPrevNode();
    changeToUnreachable(first);
    if (!isa<UnreachableInst>(block->getFirstInsertionPt()))
        return;
    for (BasicBlock *before : SmallVector<BasicBlock *>(predecessors(block))) {
        auto *branch = dyn_cast<BranchInst>(before->getTerminator());
        if (branch && before->getUniqueSuccessor())
            pending.emplace_back(branch);
        else if (branch)
            avoid(*branch, *block);
    }
}

void remove_dead_places(LLVMValueRef function, const dead_place *places, size_t count) {
    SmallVector<WeakVH> pending;
    for (const dead_place &place : ArrayRef(places, count)) {
        auto *instruction = unwrap<Instruction>(place.instruction);
        BasicBlock *from = unwrap(place.from), *to = instruction->getParent();
        if (!from)
            pending.emplace_back(instruction);
        else if (isa<BranchInst, SwitchInst>(from->getTerminator()) &&
                 is_contained(successors(from), to))
            pending.emplace_back(SplitBlockPredecessors(to, from, ".proved")->getTerminator());
    }
    while (!pending.empty())
        if (Value *next = pending.pop_back_val())
            remove_backwards(cast<Instruction>(next), pending);
    EliminateUnreachableBlocks(*unwrap<Function>(function));
}
