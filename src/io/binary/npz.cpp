// NumPy's .npz, a zip archive of .npy files, and the sparse matrices that SciPy's save_npz spreads over one.
#include <algorithm>

#include "io/binary/binary.hpp"
#include "io/binary/npy.hpp"
#include "io/matrix/entries.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// An array together with its bytes.
class StoredArray {
public:
    StoredArray(ZipArchive& archive, const std::string& name, Source& source)
        : bytes_(archive.unpack(name + ".npy")), array_(bytes_.view(), source) {}
    const NumpyArray* operator->() const { return &array_; }

private:
    Bytes bytes_;
    NumpyArray array_;
};

class SparseArchive {
public:
    SparseArchive(ZipArchive& archive, Source& source)
        : archive_(archive), source_(source), data_(archive, "data", source) {}

    SparseMatrix read() {
        const StoredArray shape = vector("shape");
        is_vector_ = shape->size() == 1;
        if (shape->size() != 2 && !is_vector_)
            source_.fail(nullptr, "the array has " + std::to_string(shape->size()) + " dimensions, not 2");
        rows_ = is_vector_ ? 1 : source_.dimension(shape->at(0), nullptr);
        cols_ = source_.dimension(shape->at(shape->size() - 1), nullptr);
        EntryList entries(source_, rows_, cols_, 0);
        const std::string layout = StoredArray(archive_, "format", source_)->text();
        if (layout == "coo") {
            add_coordinates(entries);
        } else if (layout == "dia") {
            add_diagonals(entries);
        } else if (is_one_of(layout, {"csr", "csc", "bsr"})) {
            add_compressed(entries, layout);
        } else {
            source_.fail(nullptr, "the sparse layout " + excerpt(layout) + " is not known");
        }
        SparseMatrix a = entries.finish(data_->header().kind == 'b' ? Repeats::first_wins : Repeats::add_with_note);
        if (!is_vector_) return a;
        source_.note("vector", nullptr, "read an array of one dimension as a column");
        return a.transposed();
    }

private:
    StoredArray vector(const std::string& name) {
        StoredArray array(archive_, name, source_);
        array->shape_of_numbers(1, 1);
        return array;
    }

    void require(bool holds) const {
        if (!holds) source_.fail(nullptr, "the arrays of the sparse matrix do not fit together");
    }

    /// Zeros are left out, so that a boolean is true if any of its duplicates is.
    void add(EntryList& entries, const Integer& row, const Integer& col, Integer value) {
        source_.tick(source_.text.data());
        if (value != 0) entries.add(row, col, std::move(value), nullptr);
    }

    void add_coordinates(EntryList& entries) {
        const std::size_t count = data_->shape_of_numbers(1, 1)[0];
        if (archive_.has("coords.npy")) {
            const StoredArray places(archive_, "coords", source_);
            const std::size_t last = is_vector_ ? 0 : 1;
            require(places->shape_of_numbers(2, 2) == std::vector{last + 1, count});
            for (std::size_t k = 0; k < count; ++k)
                add(entries, is_vector_ ? 0 : places->at(0, k), places->at(last, k), data_->at(k));
            return;
        }
        const StoredArray rows = vector("row");
        const StoredArray cols = vector("col");
        require(rows->size() == count && cols->size() == count);
        for (std::size_t k = 0; k < count; ++k) add(entries, rows->at(k), cols->at(k), data_->at(k));
    }

    /// Row d of the data has the diagonal at offsets[d], each entry in its own column. What lies outside is padding.
    void add_diagonals(EntryList& entries) {
        const StoredArray offsets = vector("offsets");
        const std::vector<std::size_t>& shape = data_->shape_of_numbers(2, 2);
        require(offsets->size() == shape[0]);
        for (std::size_t d = 0; d < shape[0]; ++d) {
            const Integer offset = offsets->at(d);
            for (std::size_t j = 0; j < std::min(shape[1], cols_); ++j) {
                const Integer i = j - offset;
                if (i >= 0 && i < rows_) add(entries, i, j, data_->at(d, j));
            }
        }
    }

    /// By rows, by columns, or by rows of blocks.
    void add_compressed(EntryList& entries, const std::string& layout) {
        const std::size_t rank = layout == "bsr" ? 3 : 1;
        const std::vector<std::size_t>& shape = data_->shape_of_numbers(rank, rank);
        const std::size_t height = rank == 3 ? shape[1] : 1;
        const std::size_t width = rank == 3 ? shape[2] : 1;
        const bool is_by_columns = layout == "csc";
        const StoredArray starts = vector("indptr");
        const StoredArray indices = vector("indices");
        require(starts->size() != 0 && (starts->size() - 1) * height == (is_by_columns ? cols_ : rows_) &&
                indices->size() == shape[0]);
        require(starts->at(0) == 0 && starts->at(starts->size() - 1) == shape[0]);
        for (std::size_t line = 0, k = 0; line + 1 < starts->size(); ++line) {
            const std::size_t end = source_.bounded(starts->at(line + 1), k, shape[0], "the offset", nullptr);
            for (; k < end; ++k) {
                const Integer first = indices->at(k) * width;
                for (std::size_t place = 0; place < height * width; ++place) {
                    const Integer outer = line * height + place / width;
                    const Integer inner = first + place % width;
                    add(entries, is_by_columns ? inner : outer, is_by_columns ? outer : inner,
                        data_->at(k, place / width, place % width));
                }
            }
        }
    }

    ZipArchive& archive_;
    Source& source_;
    StoredArray data_;
    bool is_vector_ = false;
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
};

}  // namespace

bool is_npz(const ZipArchive& archive) {
    const std::vector<ZipArchive::Member>& members = archive.members();
    return std::all_of(members.begin(), members.end(),
                       [](const auto& member) { return member.name.ends_with(".npy"); });
}

bool is_sparse_npz(const ZipArchive& archive) {
    return archive.has("format.npy") && archive.has("shape.npy") && archive.has("data.npy");
}

Bytes picked_npy(ZipArchive& archive, Source& source) {
    std::vector<NamedText> arrays;
    for (const ZipArchive::Member& member : archive.members()) {
        std::string_view name = member.name;
        take_suffix(name, ".npy");
        arrays.push_back({name, member.name});
    }
    return archive.unpack(pick_from(arrays, source).text);
}

AnyMatrix read_npz(ZipArchive& archive, Source& source) {
    if (is_sparse_npz(archive)) return SparseArchive(archive, source).read();
    return read_npy(picked_npy(archive, source).view(), source);
}

}  // namespace smith::detail
