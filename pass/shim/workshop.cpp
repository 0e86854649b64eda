#include "shim/workshop.h"

#include <llvm/Analysis/AssumptionCache.h>
#include <llvm/Analysis/BasicAliasAnalysis.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/TypeBasedAliasAnalysis.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/TargetParser/Triple.h>
#include <llvm/Transforms/Utils/Local.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

using namespace llvm;

namespace {

/* Scoped noalias metadata is left out: it does not hold across iterations or expanded calls. */
struct aliasing {
    aliasing(Function &f, DominatorTree &dominators)
        : library_table(Triple(f.getParent()->getTargetTriple())), library(library_table, &f),
          assumptions(f),
          basic(f.getParent()->getDataLayout(), f, library, assumptions, &dominators),
          results(library) {
        results.addAAResult(basic);
        results.addAAResult(typed);
    }
    TargetLibraryInfoImpl library_table;
    TargetLibraryInfo library;
    AssumptionCache assumptions;
    BasicAAResult basic;
#if LLVM_VERSION_MAJOR >= 20
    TypeBasedAAResult typed{false};
#else
    TypeBasedAAResult typed;
#endif
    AAResults results;
};

} // namespace

struct workshop {
    std::unique_ptr<Module> module;
    Function *function = nullptr;
    std::vector<std::pair<WeakVH, Value *>> records;
    std::optional<DominatorTree> dominators, original_dominators;
    std::optional<aliasing> aliases;
};

/* Clang discards the names of values, and only a name tells which slot a phi came from. */
template <typename Action> static void keeping_names(LLVMContext &context, Action action) {
    bool discarded = context.shouldDiscardValueNames();
    context.setDiscardValueNames(false);
    action();
    context.setDiscardValueNames(discarded);
}

static Instruction *copy_instruction(const Instruction &original) {
    Instruction *copy = original.clone();
    copy->dropUnknownNonDebugMetadata({LLVMContext::MD_tbaa, LLVMContext::MD_range,
                                       LLVMContext::MD_noundef, LLVMContext::MD_loop});
    /* Promotion deletes every debug record that shares this tag, the original's included. */
    copy->setMetadata(LLVMContext::MD_DIAssignID, nullptr);
    /* A tail call leaves its caller's stack alone, but not that of the function around it. */
    if (auto *call = dyn_cast<CallInst>(copy))
        call->setTailCallKind(CallInst::TCK_None);
    return copy;
}

/* Appends the blocks of `source`, with `arguments` for its parameters, and returns them. */
static SmallVector<BasicBlock *> copy_body(workshop *shop, Function &source,
                                           ArrayRef<Value *> arguments) {
    DenseMap<const Value *, Value *> copies;
    SmallVector<BasicBlock *> blocks;
    auto record = [&](Value &original, Value *copy) {
        copies[&original] = copy;
        shop->records.emplace_back(copy, &original);
    };
    for (Argument &parameter : source.args())
        copies[&parameter] = arguments[parameter.getArgNo()];
    for (BasicBlock &block : source) {
        blocks.push_back(BasicBlock::Create(source.getContext(), "", shop->function));
        record(block, blocks.back());
        for (Instruction &instruction : block)
            if (!isa<DbgInfoIntrinsic>(instruction)) {
                Instruction *copy = copy_instruction(instruction);
                copy->insertInto(blocks.back(), blocks.back()->end());
                record(instruction, copy);
            }
    }
    for (BasicBlock *block : blocks)
        for (Instruction &instruction : *block) {
            for (Use &operand : instruction.operands())
                if (Value *copy = copies.lookup(operand.get()))
                    operand.set(copy);
            if (auto *phi = dyn_cast<PHINode>(&instruction))
                for (unsigned i = 0; i < phi->getNumIncomingValues(); i++)
                    phi->setIncomingBlock(i, cast<BasicBlock>(copies[phi->getIncomingBlock(i)]));
        }
    return blocks;
}

workshop *workshop_open(LLVMValueRef function) {
    Function &source = *unwrap<Function>(function);
    auto *shop = new workshop;
    shop->module = std::make_unique<Module>("polyinv", source.getContext());
    shop->module->setDataLayout(source.getParent()->getDataLayout());
    shop->module->setTargetTriple(source.getParent()->getTargetTriple());
    keeping_names(source.getContext(), [&] {
        shop->function = Function::Create(source.getFunctionType(), GlobalValue::ExternalLinkage,
                                          "copy", *shop->module);
    });
    shop->function->setAttributes(source.getAttributes());
    SmallVector<Value *> arguments;
    for (Argument &parameter : shop->function->args()) {
        arguments.push_back(&parameter);
        shop->records.emplace_back(&parameter, source.getArg(parameter.getArgNo()));
    }
    copy_body(shop, source, arguments);
    return shop;
}

void workshop_close(workshop *shop) {
    delete shop;
}

LLVMValueRef workshop_function(const workshop *shop) {
    return wrap(shop->function);
}

size_t workshop_count(const workshop *shop) {
    return shop->records.size();
}

LLVMValueRef workshop_copy(const workshop *shop, size_t index) {
    return wrap(static_cast<Value *>(shop->records[index].first));
}

LLVMValueRef workshop_original(const workshop *shop, size_t index) {
    return wrap(shop->records[index].second);
}

void workshop_expand(workshop *shop, LLVMValueRef call, LLVMValueRef callee) {
    auto *site = unwrap<CallInst>(call);
    BasicBlock *before = site->getParent();
    BasicBlock *after = before->splitBasicBlock(site);
    SmallVector<BasicBlock *> blocks =
        copy_body(shop, *unwrap<Function>(callee), SmallVector<Value *>(site->args()));
    before->getTerminator()->setSuccessor(0, blocks.front());
    PHINode *result = nullptr;
    if (!site->use_empty()) {
        result = PHINode::Create(site->getType(), 1, "", after->begin());
        site->replaceAllUsesWith(result);
    }
    site->eraseFromParent();
    for (BasicBlock *block : blocks)
        if (auto *exit = dyn_cast<ReturnInst>(block->getTerminator())) {
            if (result)
                result->addIncoming(exit->getReturnValue(), block);
            exit->eraseFromParent();
            IRBuilder<>(block).CreateBr(after);
        }
    if (result && result->getNumIncomingValues() == 1) {
        result->replaceAllUsesWith(result->getIncomingValue(0));
        result->eraseFromParent();
    }
}

void workshop_preview(workshop *shop, LLVMValueRef call, LLVMValueRef callee,
                      LLVMValueRef condition) {
    auto *site = unwrap<CallBase>(call);
    BasicBlock *before = site->getParent();
    BasicBlock *after = before->splitBasicBlock(site);
    SmallVector<BasicBlock *> blocks =
        copy_body(shop, *unwrap<Function>(callee), SmallVector<Value *>(site->args()));
    before->getTerminator()->eraseFromParent();
    IRBuilder<>(before).CreateCondBr(unwrap(condition), blocks.front(), after);
    for (BasicBlock *block : blocks)
        if (isa<ReturnInst>(block->getTerminator()))
            changeToUnreachable(block->getTerminator());
}

void workshop_stop_at(LLVMValueRef instruction) {
    /* Keeping one-input phis keeps every other instruction's copy alive. */
    changeToUnreachable(unwrap<Instruction>(instruction), /*PreserveLCSSA=*/true);
}

void workshop_describe_like(LLVMValueRef load, const LLVMValueRef *others, size_t count) {
    MDNode *range = unwrap<Instruction>(others[0])->getMetadata(LLVMContext::MD_range);
    for (size_t i = 1; i < count; i++)
        if (unwrap<Instruction>(others[i])->getMetadata(LLVMContext::MD_range) != range)
            range = nullptr;
    unwrap<Instruction>(load)->setMetadata(LLVMContext::MD_range, range);
    unwrap<Instruction>(load)->setDebugLoc(unwrap<Instruction>(others[0])->getDebugLoc());
}

static DominatorTree &dominators_of(workshop *shop) {
    if (!shop->dominators)
        shop->dominators.emplace(*shop->function);
    return *shop->dominators;
}

bool workshop_is_promotable(LLVMValueRef slot) {
    const auto *allocation = unwrap<AllocaInst>(slot);
    return !allocation->isArrayAllocation() && isAllocaPromotable(allocation);
}

void workshop_promote(workshop *shop, const LLVMValueRef *slots, size_t count, size_t first) {
    SmallVector<AllocaInst *> allocations;
    keeping_names(shop->module->getContext(), [&] {
        for (size_t i = 0; i < count; i++) {
            allocations.push_back(unwrap<AllocaInst>(slots[i]));
            allocations.back()->setName(Twine(first + i));
        }
        PromoteMemToReg(allocations, dominators_of(shop));
    });
}

bool workshop_dominates(workshop *shop, LLVMValueRef definition, LLVMValueRef instruction) {
    return dominators_of(shop).dominates(unwrap(definition), unwrap<Instruction>(instruction));
}

bool workshop_is_available(workshop *shop, LLVMValueRef original, LLVMBasicBlockRef block) {
    auto *definition = dyn_cast<Instruction>(unwrap(original));
    if (!definition || definition->getParent() == unwrap(block))
        return !definition || isa<PHINode>(definition);
    if (!shop->original_dominators)
        shop->original_dominators.emplace(*definition->getFunction());
    return shop->original_dominators->dominates(definition, unwrap(block));
}

bool workshop_may_change(workshop *shop, LLVMValueRef writer, LLVMValueRef load) {
    if (!shop->aliases)
        shop->aliases.emplace(*shop->function, dominators_of(shop));
    return isModSet(shop->aliases->results.getModRefInfo(
        unwrap<Instruction>(writer), MemoryLocation::get(unwrap<LoadInst>(load))));
}
