// A pass in a plugin of its own that asks polyinv what it knows. It needs only the headers:
//
//     clang++ -shared -fPIC $(llvm-config --cxxflags) -I PREFIX/include query.cpp -o query.so
//     opt -load-pass-plugin=PolyInv.so -load-pass-plugin=./query.so -passes=query a.ll
#include <llvm/Config/llvm-config.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/Passes/PassBuilder.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/Plugins/PassPlugin.h>
#else
#include <llvm/Passes/PassPlugin.h>
#endif
#include <polyinv/Analysis.h>

using namespace llvm;

static void show(StringRef title, const polyinv_ir_site *site) {
    if (!site)
        return;
    for (const polyinv_ir_fact &fact : ArrayRef(site->facts, site->fact_count)) {
        outs() << title << ": " << fact.text << ", of degree " << fact.terms[0].degree << '\n';
    }
    for (const polyinv_ir_variable &variable : ArrayRef(site->variables, site->variable_count))
        if (variable.name && variable.value)
            outs() << variable.name << " is " << *unwrap(variable.value) << '\n';
}

struct Query : PassInfoMixin<Query> {
    PreservedAnalyses run(Module &module, ModuleAnalysisManager &analyses) {
        const polyinv::Facts &facts = analyses.getResult<polyinv::Analysis>(module);
        for (Function &function : module) {
            for (BasicBlock &block : function)
                show("loop", facts.loopInvariant(block));
            show("summary", facts.postcondition(function));
            for (Instruction &instruction : instructions(function))
                if (facts.isUnreachable(instruction))
                    outs() << function.getName() << " never runs" << instruction << '\n';
        }
        return PreservedAnalyses::all();
    }
};

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
    return {LLVM_PLUGIN_API_VERSION, "query", "1", [](PassBuilder &builder) {
                builder.registerPipelineParsingCallback(
                    [](StringRef name, ModulePassManager &passes, auto) {
                        if (name == "query")
                            passes.addPass(Query());
                        return name == "query";
                    });
            }};
}
