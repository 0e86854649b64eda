/* One front end for each kind of input. job.c has the table that picks one. */
#ifndef POLYINV_COMMAND_FRONT_ENDS_H
#define POLYINV_COMMAND_FRONT_ENDS_H

#include "job.h"

#define C_SUFFIXES ".c .i .h"
#define CXX_SUFFIXES ".cpp .cc .cxx .c++ .C .ii .hpp .hh .hxx"

void analyse_c(job *work);
void analyse_cxx(job *work);
void analyse_rust(job *work);
void analyse_ir_file(job *work);
void analyse_poly(job *work);

#endif
