// LinBox's sparse solver and determinant by Wiedemann's method, behind C functions.
#include <givaro/modular.h>
#include <linbox/linbox-config.h>
#include <linbox/matrix/sparse-matrix.h>
#include <linbox/solutions/det.h>
#include <linbox/solutions/solve.h>

#include <cstddef>
#include <cstdint>

using Field = Givaro::Modular<uint32_t, uint64_t>;
using Sparse = LinBox::SparseMatrix<Field, LinBox::SparseMatrixFormat::CSR>;

// Each entry is three words: row, column and value, in row order.
static void fill(Sparse &a, const uint64_t *entries, size_t count) {
    for (size_t k = 0; k < 3 * count; k += 3) {
        a.appendEntry(entries[k], entries[k + 1], uint32_t(entries[k + 2]));
    }
    a.finalize();
}

extern "C" {

// Replaces the right-hand side by the solution, for a nonsingular matrix.
void linbox_solve(uint32_t p, size_t size, const uint64_t *entries, size_t count, uint64_t *side) {
    Field field(p);
    Sparse a(field, size, size);
    fill(a, entries, count);
    LinBox::DenseVector<Field> x(field, size), b(field, size);
    for (size_t i = 0; i < size; i++) b[i] = side[i];
    LinBox::Method::Wiedemann method;
    method.singularity = LinBox::Singularity::NonSingular;
    LinBox::solve(x, a, b, method);
    for (size_t i = 0; i < size; i++) side[i] = x[i];
}

uint64_t linbox_determinant(uint32_t p, size_t size, const uint64_t *entries, size_t count) {
    Field field(p);
    Sparse a(field, size, size);
    fill(a, entries, count);
    Field::Element value;
    return LinBox::det(value, a, LinBox::Method::Wiedemann());
}
}
