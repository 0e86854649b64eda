/* Pieces of SMT-LIB. */
#ifndef POLYINV_EXPORT_SMT_H
#define POLYINV_EXPORT_SMT_H

#include "algebra/poly.h"
#include "algebra/text.h"

/* Appends a number of sort Int, or else of sort Real. */
void smt_number(text_buffer *text, const fmpq_t value, bool integer);

/* Appends a label to a comment, which a line end in it must not end. */
void append_label(text_buffer *text, const char *label);

#endif
