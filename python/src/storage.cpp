// Matrices in the library's own storage.
#include <nanobind/ndarray.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "binding.hpp"

namespace smith::python {
namespace {

nb::list nonzero_entries(const Stored& a) {
    const auto list = [](const SparseMatrix& sparse) {
        nb::list entries;
        for (const auto& entry : sparse.entries()) {
            check_signals();
            entries.append(nb::make_tuple(entry.row, entry.col, to_python(entry.value)));
        }
        return entries;
    };
    if (const auto* sparse = std::get_if<SparseMatrix>(&a.matrix)) return list(*sparse);
    return list(detail::sparse_copy(a.matrix, Options()));
}

/// Fills an array of zeros of the matrix's shape. False if an entry does not fit.
bool fill_words(const Stored& stored,
                const nb::ndarray<std::int64_t, nb::ndim<2>, nb::c_contig, nb::device::cpu>& out) {
    const MatrixView a(stored.matrix);
    if (out.shape(0) != a.rows() || out.shape(1) != a.cols()) throw InputError("the array has another shape");
    const auto put = [&](std::size_t place, const Integer& x) {
        if (!detail::is_small(x) && fmpz_fits_si(detail::raw(x)) == 0) return false;
        out.data()[place] = detail::is_small(x) ? *detail::raw(x) : fmpz_get_si(detail::raw(x));
        return true;
    };
    if (a.sparse() != nullptr) {
        return std::ranges::all_of(a.sparse()->entries(), [&](const auto& entry) {
            return put(entry.row * a.cols() + entry.col, entry.value);
        });
    }
    std::size_t next = 0;
    return std::ranges::all_of(a.dense()->entries(), [&](const Integer& x) { return put(next++, x); });
}

/// The indices that a range of Python's holds, all of which are in the matrix.
struct Stride {
    std::ptrdiff_t start, step, count;

    explicit Stride(nb::handle range)
        : start(nb::cast<std::ptrdiff_t>(range.attr("start"))),
          step(nb::len(range) > 1 ? nb::cast<std::ptrdiff_t>(range.attr("step")) : 1),
          count(static_cast<std::ptrdiff_t>(nb::len(range))) {}

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(count); }
    [[nodiscard]] std::size_t operator[](std::size_t k) const {
        return static_cast<std::size_t>(start + static_cast<std::ptrdiff_t>(k) * step);
    }
    [[nodiscard]] std::optional<std::size_t> position(std::size_t index) const {
        const std::ptrdiff_t offset = static_cast<std::ptrdiff_t>(index) - start;
        if (offset % step != 0 || offset / step < 0 || offset / step >= count) return std::nullopt;
        return offset / step;
    }
};

Stored strided_part(const Stored& stored, nb::handle row_range, nb::handle col_range) {
    const Stride rows(row_range);
    const Stride cols(col_range);
    const MatrixView a(stored.matrix);
    if (a.dense() != nullptr) {
        Matrix part(rows.size(), cols.size());
        for (std::size_t i = 0; i < part.rows(); ++i) {
            for (std::size_t j = 0; j < part.cols(); ++j) part(i, j) = detail::entry_at(a, rows[i], cols[j]);
        }
        return {std::move(part)};
    }
    std::vector<SparseMatrix::Entry> entries;
    if (rows.size() != 0) {
        const auto [top, bottom] = std::minmax({rows[0], rows[rows.size() - 1]});
        const auto all = a.sparse()->entries();
        auto entry = std::ranges::lower_bound(all, top, {}, &SparseMatrix::Entry::row);
        for (; entry != all.end() && entry->row <= bottom; ++entry) {
            const std::optional<std::size_t> i = rows.position(entry->row);
            const std::optional<std::size_t> j = cols.position(entry->col);
            if (i && j) entries.push_back({*i, *j, entry->value});
        }
    }
    return {SparseMatrix(rows.size(), cols.size(), std::move(entries))};
}

}  // namespace

void define_storage(nb::module_& m) {
    nb::class_<Stored>(m, "Stored")
        .def("shape",
             [](const Stored& a) {
                 return std::visit([](const auto& x) { return nb::make_tuple(x.rows(), x.cols()); }, a.matrix);
             })
        .def("is_sparse", [](const Stored& a) { return std::holds_alternative<SparseMatrix>(a.matrix); })
        .def("entries", nonzero_entries)
        .def("fill", fill_words)
        .def("part", strided_part)
        .def("entry",
             [](const Stored& a, std::size_t i, std::size_t j) { return to_python(detail::entry_at(a.matrix, i, j)); })
        .def("tolist", [](const Stored& a) {
            Matrix room;
            detail::require_room_for_copies(a.matrix);
            return to_python(detail::as_dense(a.matrix, room, {}));
        });
    m.def(
        "from_rows", [](nb::handle rows) { return Stored{matrix_from_rows(rows)}; }, nb::arg().none());
    m.def("from_buffer", [](nb::handle array) { return Stored{matrix_from_buffer(array)}; });
    m.def("from_triples", [](nb::handle rows, nb::handle cols, nb::handle i, nb::handle j, nb::handle values) {
        constexpr std::size_t most = PTRDIFF_MAX;
        return Stored{
            matrix_from_triples(count_from(rows, "rows", most), count_from(cols, "cols", most), i, j, values)};
    });
}

}  // namespace smith::python
