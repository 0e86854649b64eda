/* Tells the compiler's user what was removed, what stays, and which annotations fail. */
#include <ctype.h>
#include <llvm-c/DebugInfo.h>

#include "emit/emit.h"
#include "shim/queries.h"

/* A note is !{file, line, column, text, next note}; the list ends with !{}. */
static const char NOTE_KIND[] = "polyinv.missed";
enum { NOTE_FILE, NOTE_LINE, NOTE_COLUMN, NOTE_TEXT, NOTE_NEXT, NOTE_SIZE };

/* A value with no name goes by its number in IR that the user has never seen. */
static const char *with_hint(const emitter *out, const char *text) {
    const char *percent = strchr(text, '%');
    if (!percent || !isdigit((unsigned char)percent[1]))
        return text;
    return polyinv_format(out->arena, "%s (-g gives source names)", text);
}

void report_folded(const emitter *out, const lifted_goal *goal) {
    const char *grounds = goal->note.grounds;
    const char *text =
        polyinv_format(out->arena, "removed %s: it follows from %s", goal->about.description,
                       grounds ? grounds : "the conditions that lead to it");
    send_message(MESSAGE_PASSED, "CheckRemoved", goal->function, goal->about.position,
                 with_hint(out, text));
}

static bool stays(const lifted_goal *goal) {
    return goal->about.kind == POLYINV_CHECK && !goal_holds_on_machine(goal);
}

static const char *missed_text(const emitter *out, const lifted_goal *goal) {
    return with_hint(out, polyinv_format(out->arena, "kept %s: %s", goal->about.description,
                                         obstacle_text(out->arena, goal)));
}

void report_missed(const emitter *out, const lifted_goal *goals, size_t count) {
    for (const lifted_goal *goal = goals; goal < goals + count; goal++)
        if (stays(goal))
            send_message(MESSAGE_MISSED, "CheckKept", goal->function, goal->about.position,
                         missed_text(out, goal));
}

/* Without debug information a call has no line, so the goal stands at its callee's annotation. */
static void warn_of(const emitter *out, const lifted_goal *goal) {
    const char *text = polyinv_format(out->arena, "%s is not proved: %s", goal->about.description,
                                      obstacle_text(out->arena, goal));
    bool is_elsewhere =
        goal->origin &&
        LLVMGetBasicBlockParent(LLVMGetInstructionParent(goal->origin)) != goal->function;
    if (is_elsewhere && !LLVMGetSubprogram(goal->function))
        text = polyinv_format(out->arena, "%s, at a call in '%s'", text,
                              query_function_name(out->arena, goal->function));
    send_message(MESSAGE_WARNING, "NotProved", goal->function, goal->about.position,
                 with_hint(out, text));
}

void report_annotations(const emitter *out, const module_analysis *analysis) {
    for (size_t i = 0; i < analysis->error_count; i++) {
        const lifted_error *error = &analysis->errors[i];
        send_message(MESSAGE_ERROR, "BadAnnotation", error->function, error->position,
                     polyinv_format(out->arena, "polyinv: %s", error->message));
    }
    for (size_t i = 0; i < analysis->goal_count; i++) {
        const lifted_goal *goal = &analysis->goals[i];
        if (goal->about.kind == POLYINV_ANNOTATION && !goal_is_proved(goal))
            warn_of(out, goal);
    }
}

void defer_missed(const emitter *out, const lifted_goal *goals, size_t count) {
    unsigned kind = metadata_kind(out, NOTE_KIND);
    LLVMValueRef end =
        LLVMMetadataAsValue(out->context, LLVMMDNodeInContext2(out->context, NULL, 0));
    for (size_t i = 0; i < count; i++)
        if (goals[i].failure)
            LLVMSetMetadata(goals[i].failure, kind, end);
    for (size_t i = count; i-- > 0;) {
        const lifted_goal *goal = &goals[i];
        if (!goal->failure || !stays(goal))
            continue;
        polyinv_position at = goal->about.position;
        LLVMMetadataRef note = METADATA_TUPLE(
            out, metadata_text(out, at.file), metadata_number(out, at.line),
            metadata_number(out, at.column), metadata_text(out, missed_text(out, goal)),
            LLVMValueAsMetadata(LLVMGetMetadata(goal->failure, kind)));
        LLVMSetMetadata(goal->failure, kind, LLVMMetadataAsValue(out->context, note));
    }
}

bool has_new_checks(const emitter *out, LLVMValueRef function) {
    unsigned kind = metadata_kind(out, NOTE_KIND);
    EACH_INSTRUCTION(instruction, function) {
        if (is_failure_call(instruction) && !LLVMGetMetadata(instruction, kind))
            return true;
    }
    return false;
}

static const char *text_of(const emitter *out, LLVMValueRef string) {
    unsigned length = 0;
    const char *text = LLVMGetMDString(string, &length);
    return length ? polyinv_format(out->arena, "%.*s", (int)length, text) : NULL;
}

static void report_notes(const emitter *out, LLVMValueRef function, LLVMValueRef note) {
    while (LLVMGetMDNodeNumOperands(note) == NOTE_SIZE) {
        LLVMValueRef parts[NOTE_SIZE];
        LLVMGetMDNodeOperands(note, parts);
        polyinv_position at = {text_of(out, parts[NOTE_FILE]),
                               LLVMConstIntGetZExtValue(parts[NOTE_LINE]),
                               LLVMConstIntGetZExtValue(parts[NOTE_COLUMN])};
        send_message(MESSAGE_MISSED, "CheckKept", function, at, text_of(out, parts[NOTE_TEXT]));
        note = parts[NOTE_NEXT];
    }
}

/* Unrolling and unswitching copy a check with its note, which is reported once. */
static void report_function(const emitter *out, LLVMValueRef function, unsigned kind) {
    LLVMValueRef *seen = NULL;
    size_t seen_count = 0;
    EACH_INSTRUCTION(instruction, function) {
        LLVMValueRef note = LLVMGetMetadata(instruction, kind);
        if (!note)
            continue;
        LLVMSetMetadata(instruction, kind, NULL);
        size_t i = 0;
        while (i < seen_count && seen[i] != note)
            i++;
        if (i < seen_count)
            continue;
        POLYINV_PUSH(out->arena, seen, seen_count, note);
        report_notes(out, function, note);
    }
}

void report_deferred(const emitter *out) {
    unsigned kind = metadata_kind(out, NOTE_KIND);
    EACH_FUNCTION(function, out->module) {
        report_function(out, function, kind);
    }
}
