// RUN: not %polyinv %s -- -I%include 2>&1 | FileCheck %s
#include <polyinv.h>

// CHECK-DAG: error: in POLYINV_ENSURES of function 'area': unknown name 'widht'; did you mean 'width'?
POLYINV_ENSURES("ret == widht*height")
long area(long width, long height) {
    return width * height;
}

// CHECK-DAG: error: in POLYINV_OPTIONS of function 'same': {{.*}}'degre'
POLYINV_OPTIONS("degre=3")
long same(long n) {
    return n;
}
