// The analysis that other passes query. Load PolyInv.so before the plugin that uses it:
//
//     const polyinv::Facts &facts = analyses.getResult<polyinv::Analysis>(module);
//     if (const polyinv_ir_site *site = facts.loopInvariant(*loop->getHeader()))
//         for (const polyinv_ir_fact &fact : llvm::ArrayRef(site->facts, site->fact_count))
//             llvm::errs() << fact.text << '\n';
#ifndef POLYINV_ANALYSIS_H
#define POLYINV_ANALYSIS_H

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/PassManager.h>

#include <memory>

#include "polyinv/facts.h"

namespace polyinv {

// What the exact checker has accepted about one module. It refers to the module's values, so it
// lasts until a pass does not preserve the analysis.
class Facts {
  public:
    explicit Facts(std::shared_ptr<const polyinv_ir_facts> facts) : facts(std::move(facts)) {
    }

    const polyinv_ir_facts &all() const {
        return *facts;
    }

    llvm::ArrayRef<polyinv_ir_site> sites() const {
        return {facts->sites, facts->site_count};
    }

    // These three return null where nothing is known that holds on the machine.
    const polyinv_ir_site *loopInvariant(const llvm::BasicBlock &header) const {
        return find(POLYINV_LOOP, *header.getParent(), &header);
    }

    const polyinv_ir_site *precondition(const llvm::Function &function) const {
        return find(POLYINV_PRE, function, nullptr);
    }

    const polyinv_ir_site *postcondition(const llvm::Function &function) const {
        return find(POLYINV_POST, function, nullptr);
    }

    // Whether this call, such as one to __assert_fail, is proved never to be reached.
    bool isUnreachable(const llvm::Instruction &failure) const {
        return llvm::is_contained(llvm::ArrayRef(facts->unreachable, facts->unreachable_count),
                                  llvm::wrap(&failure));
    }

  private:
    const polyinv_ir_site *find(polyinv_location_kind kind, const llvm::Function &function,
                                const llvm::BasicBlock *block) const {
        for (const polyinv_ir_site &site : sites())
            if (site.kind == kind && site.function == llvm::wrap(&function) &&
                (!block || site.block == llvm::wrap(block)) && !site.idealisations)
                return &site;
        return nullptr;
    }

    std::shared_ptr<const polyinv_ir_facts> facts;
};

// A module analysis, named `polyinv` in pipelines. It takes its options from -polyinv=.
class __attribute__((visibility("default"))) Analysis : public llvm::AnalysisInfoMixin<Analysis> {
  public:
    using Result = Facts;
    Facts run(llvm::Module &module, llvm::ModuleAnalysisManager &analyses);

  private:
    friend llvm::AnalysisInfoMixin<Analysis>;
    static llvm::AnalysisKey Key;
};

} // namespace polyinv
#endif
