// PolyInv.so: registers the analysis and the passes. The work itself is C, in pass/emit.
//
//     opt -load-pass-plugin=PolyInv.so -passes='polyinv<emit=assume;degree=3>'
//     opt -load-pass-plugin=PolyInv.so -passes='print<polyinv>' -disable-output
//     clang -O2 -fpass-plugin=PolyInv.so -mllvm -polyinv='emit=check' a.c
#include <llvm/ADT/StringExtras.h>
#include <llvm/Config/llvm-config.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Transforms/InstCombine/InstCombine.h>
#include <llvm/Transforms/Scalar/LICM.h>
#include <llvm/Transforms/Scalar/SimplifyCFG.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/Plugins/PassPlugin.h>
#else
#include <llvm/Passes/PassPlugin.h>
#endif

#include "polyinv/Analysis.h"
#include "shim/loader.h"

using namespace llvm;

namespace {

// Empty if the backend is there and takes these options.
std::string faultOf(const std::string &options) {
    const char *failure = nullptr;
    const pass_backend *backend = load_backend(&failure);
    if (!backend)
        return failure;
    std::unique_ptr<char, decltype(&free)> fault(backend->option_fault(options.c_str()), free);
    return fault ? fault.get() : "";
}

struct OptionsParser : cl::parser<std::string> {
    using parser::parser;
    // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): cl::list calls it by type
    bool parse(cl::Option &option, StringRef, StringRef text, std::string &value) {
        value = text.str();
        const std::string fault = faultOf(value);
        return !fault.empty() && option.error(fault);
    }
};

// Made when the plugin is loaded, and only once the version is known to be right.
const auto *const commandLine =
    (require_own_llvm(),
     new cl::list<std::string, bool, OptionsParser>("polyinv", cl::desc("Options of polyinv"),
                                                    cl::value_desc("name=value;...")));

// A module goes through all its stages in one thread.
thread_local work_pool pool;

// One use of the backend.
class Job {
  public:
    Job(pass_stage stage, Module &module, StringRef parameters, bool optimising = true,
        Function *function = nullptr)
        : options(join(*commandLine, ";") + (parameters.empty() ? "" : ";") + parameters.str()),
          request{stage, wrap(&module), wrap(function), options.c_str(), &pool, optimising} {
        if (!may_have_work(&request))
            return;
        const char *failure = nullptr;
        const std::string fault = faultOf(options);
        if (fault.empty())
            backend = load_backend(&failure);
        else if (stage == STAGE_NAMED || stage == STAGE_START)
            module.getContext().emitError("polyinv: " + fault);
    }

    bool isReady() const {
        return backend;
    }

    bool run(const polyinv_ir_facts *known = nullptr) const {
        return backend && backend->run(&request, known);
    }

    polyinv::Facts analyse() const {
        if (!backend)
            return polyinv::Facts(std::make_shared<polyinv_ir_facts>());
        return polyinv::Facts({backend->analyse(&request), backend->release});
    }

    const char *describe(const polyinv::Facts &facts) const {
        return backend ? backend->describe(&facts.all()) : "";
    }

  private:
    std::string options;
    pass_request request;
    const pass_backend *backend = nullptr;
};

PreservedAnalyses preserved(bool changed) {
    return changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
}

// The names are those of pipelines and of -debug-pass-manager.
constexpr const char *stageNames[] = {"polyinv", "polyinv-start", "polyinv-inlined", "polyinv-late",
                                      "polyinv-end"};

template <pass_stage stage> struct ModuleStage : PassInfoMixin<ModuleStage<stage>> {
    std::string parameters;
    bool optimising;

    ModuleStage(StringRef parameters, bool optimising)
        : parameters(parameters), optimising(optimising) {
    }

    static StringRef name() {
        return stageNames[stage];
    }

    // Only a required pass runs at -O0.
    static bool isRequired() {
        return true;
    }

    void printPipeline(raw_ostream &out, function_ref<StringRef(StringRef)>) {
        out << name() << (parameters.empty() ? "" : "<" + parameters + ">");
    }

    PreservedAnalyses run(Module &module, ModuleAnalysisManager &analyses) {
        if (stage != STAGE_NAMED)
            pool = {};
        const Job job(stage, module, parameters, optimising);
        const bool shared = stage == STAGE_NAMED && parameters.empty() && job.isReady();
        return preserved(
            job.run(shared ? &analyses.getResult<polyinv::Analysis>(module).all() : nullptr));
    }
};

template <pass_stage stage> struct FunctionStage : PassInfoMixin<FunctionStage<stage>> {
    static StringRef name() {
        return stageNames[stage];
    }

    PreservedAnalyses run(Function &function, FunctionAnalysisManager &analyses) {
        if (!Job(stage, *function.getParent(), "", true, &function).run())
            return PreservedAnalyses::all();
        if (stage == STAGE_LATE) {
            // Nothing else tidies loops up between here and the vectoriser.
            analyses.invalidate(function, PreservedAnalyses::none());
            FunctionPassManager tidy;
            tidy.addPass(SimplifyCFGPass());
            tidy.addPass(InstCombinePass());
            tidy.addPass(createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()), true));
            tidy.run(function, analyses);
        }
        return PreservedAnalyses::none();
    }
};

struct Printer : PassInfoMixin<Printer> {
    std::string parameters;

    explicit Printer(StringRef parameters) : parameters(parameters) {
    }

    static StringRef name() {
        return "print<polyinv>";
    }

    static bool isRequired() {
        return true;
    }

    PreservedAnalyses run(Module &module, ModuleAnalysisManager &analyses) {
        const Job job(STAGE_NAMED, module, parameters);
        errs() << job.describe(parameters.empty() ? analyses.getResult<polyinv::Analysis>(module)
                                                  : job.analyse());
        return PreservedAnalyses::all();
    }
};

template <typename Pass, typename Manager, typename... Arguments>
bool addIfNamed(StringRef name, Manager &passes, Arguments... arguments) {
    if (name == Pass::name())
        passes.addPass(Pass(arguments...));
    return name == Pass::name();
}

bool parseModulePass(StringRef name, ModulePassManager &passes,
                     ArrayRef<PassBuilder::PipelineElement>) {
    if (StringRef rest = name; rest.consume_front("polyinv<") && rest.consume_back(">"))
        return addIfNamed<ModuleStage<STAGE_NAMED>>("polyinv", passes, rest, true);
    if (StringRef rest = name; rest.consume_front("print<polyinv;") && rest.consume_back(">"))
        return addIfNamed<Printer>("print<polyinv>", passes, rest);
    return addIfNamed<ModuleStage<STAGE_NAMED>>(name, passes, "", true) ||
           addIfNamed<ModuleStage<STAGE_START>>(name, passes, "", true) ||
           addIfNamed<ModuleStage<STAGE_END>>(name, passes, "", true) ||
           addIfNamed<Printer>(name, passes, "") ||
           parseAnalysisUtilityPasses<polyinv::Analysis>("polyinv", name, passes);
}

bool parseFunctionPass(StringRef name, FunctionPassManager &passes,
                       ArrayRef<PassBuilder::PipelineElement>) {
    return addIfNamed<FunctionStage<STAGE_INLINED>>(name, passes) ||
           addIfNamed<FunctionStage<STAGE_LATE>>(name, passes);
}

// Some of these callbacks take an LTO phase too, in later versions of LLVM.
template <pass_stage stage>
constexpr auto addModuleStage = [](ModulePassManager &passes, OptimizationLevel level, auto...) {
    passes.addPass(ModuleStage<stage>("", level != OptimizationLevel::O0));
};

void joinPipelines(PassBuilder &builder) {
    builder.registerPipelineStartEPCallback(addModuleStage<STAGE_START>);
    builder.registerOptimizerLastEPCallback(addModuleStage<STAGE_END>);
    builder.registerFullLinkTimeOptimizationLastEPCallback(addModuleStage<STAGE_END>);

    // The first peephole after the inliner still has every nsw flag, and no rotated loop. The first
    // after the scalar passes has the checks that clang adds there, for -fsanitize=local-bounds.
    auto next = std::make_shared<std::optional<pass_stage>>();
    builder.registerCGSCCOptimizerLateEPCallback(
        [next](CGSCCPassManager &, OptimizationLevel) { *next = STAGE_INLINED; });
    builder.registerScalarOptimizerLateEPCallback(
        [next](FunctionPassManager &, OptimizationLevel) { *next = STAGE_LATE; });
    // Full LTO has no peephole of that kind, but the lifter expands small callees itself.
    builder.registerFullLinkTimeOptimizationEarlyEPCallback(
        [next](ModulePassManager &, OptimizationLevel) { *next = STAGE_INLINED; });
    builder.registerPeepholeEPCallback([next](FunctionPassManager &passes, OptimizationLevel) {
        if (*next == STAGE_INLINED)
            passes.addPass(FunctionStage<STAGE_INLINED>());
        else if (*next == STAGE_LATE)
            passes.addPass(FunctionStage<STAGE_LATE>());
        next->reset();
    });
}

void registerCallbacks(PassBuilder &builder) {
    builder.registerAnalysisRegistrationCallback([](ModuleAnalysisManager &analyses) {
        analyses.registerPass([] { return polyinv::Analysis(); });
    });
    builder.registerPipelineParsingCallback(parseModulePass);
    builder.registerPipelineParsingCallback(parseFunctionPass);
    joinPipelines(builder);
}

} // namespace

AnalysisKey polyinv::Analysis::Key;

polyinv::Facts polyinv::Analysis::run(Module &module, ModuleAnalysisManager &) {
    return Job(STAGE_NAMED, module, "").analyse();
}

extern "C" __attribute__((visibility("default"))) PassPluginLibraryInfo llvmGetPassPluginInfo() {
    return {LLVM_PLUGIN_API_VERSION, "polyinv", POLYINV_VERSION, registerCallbacks};
}
