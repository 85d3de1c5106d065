// What the files that define smithform._core share. An operation is one m.def in the file for its job, a line in
// _core.pyi, and a Python function that names the parts of its result.
#pragma once

#include <nanobind/stl/string.h>

#include <functional>
#include <optional>
#include <variant>

#include "api/any_storage.hpp"
#include "api/job_input.hpp"
#include "call.hpp"
#include "core/storage.hpp"
#include "smith/smith.hpp"
#include "values.hpp"

namespace smith::python {

/// Never changes once made, so calls may read it without the GIL.
struct Stored {
    AnyMatrix matrix;
};

/// The stored matrix if it is dense, and otherwise a dense copy that lives in `room`.
inline const Matrix& as_dense(const Stored& a, Matrix& room, const Options& options) {
    detail::require_room_for_copies(a.matrix);
    return detail::as_dense(a.matrix, room, options);
}

/// Null ones are passed over.
inline void describe_stored(detail::Archive& archive, const std::vector<const Stored*>& inputs) {
    for (const Stored* a : inputs) {
        if (a != nullptr) archive(detail::hash_of_matrix(a->matrix));
    }
}

/// Calls work(options), which reads these matrices. Null ones are passed over.
template <class Work>
auto on_stored(const std::vector<const Stored*>& inputs, const nb::dict& keywords, Work work) {
    const auto checked_work = [&](const Options& options) {
        std::vector<const AnyMatrix*> matrices;
        for (const Stored* a : inputs) {
            if (a != nullptr) matrices.push_back(&a->matrix);
        }
        detail::require_room_for_copies(matrices);
        return work(options);
    };
    return Call(keywords).run(checked_work, [&](detail::Archive& archive) { describe_stored(archive, inputs); });
}

/// Calls work(matrix, options) on the matrix as it is stored.
template <class Work>
auto on_any(const Stored& a, const nb::dict& keywords, Work work) {
    return on_stored({&a}, keywords, [&](const Options& options) {
        return std::visit([&](const auto& matrix) { return work(matrix, options); }, a.matrix);
    });
}

template <class Work>
auto on_dense(const Stored& a, const nb::dict& keywords, Work work) {
    return on_stored({&a}, keywords, [&](const Options& options) {
        Matrix room;
        return work(as_dense(a, room, options), options);
    });
}

/// The matrices of a tuple, which keeps them alive. None gives null.
inline std::vector<const Stored*> stored_in(const nb::tuple& matrices) {
    std::vector<const Stored*> result;
    for (const nb::handle a : matrices) result.push_back(nb::cast<const Stored*>(a));
    return result;
}

/// From (m,), or () for Z.
inline detail::AnyModulus modulus_from(const nb::tuple& modulus) {
    if (nb::len(modulus) == 0) return std::nullopt;
    const nb::object value = modulus[0];
    return named_integer_from(value, "modulus");
}

/// A list of rows if it is dense, and otherwise a Stored.
inline nb::object rows_or_stored(AnyMatrix a) {
    if (const auto* dense = std::get_if<Matrix>(&a)) return to_python(*dense);
    return nb::cast(Stored{std::move(a)});
}

template <class Items, class Convert>
nb::list converted(Items&& items, Convert convert) {
    nb::list list;
    for (auto&& item : items) list.append(convert(item));
    return list;
}

/// The contents of a file, or its path, and the notes that reading it gave.
class Source {
public:
    /// From (bytes, is_path, pick), where an empty pick is none.
    explicit Source(const nb::tuple& fields)
        : is_path_(nb::cast<bool>(fields[1])), pick_(nb::cast<std::string>(fields[2])) {
        const auto bytes = nb::cast<nb::bytes>(fields[0]);
        bytes_ = {bytes.c_str(), bytes.size()};
    }

    [[nodiscard]] bool is_path() const { return is_path_; }
    [[nodiscard]] std::string_view bytes() const { return bytes_; }
    [[nodiscard]] std::string path() const { return std::string(bytes_); }
    [[nodiscard]] Call::Input as_input() const {
        return [this](detail::Archive& archive) { archive(bytes_); };
    }
    ReadOptions reading() {
        return {.on_note = [this](const std::string& note) { notes_.push_back(printable(note)); },
                .pick = pick_.empty() ? std::nullopt : std::optional(pick_)};
    }
    [[nodiscard]] nb::list notes() const { return converted(notes_, std::identity()); }

private:
    std::string_view bytes_;
    bool is_path_;
    std::string pick_;
    std::vector<std::string> notes_;
};

inline Side side_of(bool by_rows) { return by_rows ? Side::rows : Side::columns; }

inline nb::object fields_of(const AbelianGroup& group) {
    return nb::make_tuple(group.free_rank, to_python(group.torsion));
}

inline nb::list fields_of(const std::vector<AbelianGroup>& groups) {
    return converted(groups, [](const AbelianGroup& group) { return fields_of(group); });
}

inline nb::object fields_of(const std::optional<RationalMatrix>& x) {
    if (!x) return nb::none();
    return nb::make_tuple(to_python(x->numerator), to_python(x->denominator));
}

inline nb::object rows_or_none(const std::optional<Matrix>& a) {
    if (!a) return nb::none();
    return to_python(*a);
}

void define_storage(nb::module_& m);
void define_files(nb::module_& m);
void define_invariants(nb::module_& m);
void define_factorisations(nb::module_& m);
void define_systems(nb::module_& m);
void define_checks(nb::module_& m);
void define_many(nb::module_& m);
void define_complexes(nb::module_& m);
void define_groups(nb::module_& m);

}  // namespace smith::python
