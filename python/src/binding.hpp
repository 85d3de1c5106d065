// What the files that define smithform._core share. An operation on matrices needs nothing here: compute.cpp
// offers all of the table.
#pragma once

#include <nanobind/stl/string.h>

#include <functional>
#include <optional>
#include <variant>

#include "api/job_input.hpp"
#include "call.hpp"
#include "runtime/storage.hpp"
#include "smith/smith.hpp"
#include "values.hpp"

namespace smith::python {

/// Never changes once made, so calls may read it without the GIL.
struct Stored {
    AnyMatrix matrix;
};

inline void describe_stored(detail::Archive& archive, const std::vector<const Stored*>& inputs) {
    for (const Stored* a : inputs) archive(detail::hash_of_matrix(a->matrix));
}

inline std::vector<MatrixView> views_of(const std::vector<const Stored*>& inputs) {
    std::vector<MatrixView> views;
    views.reserve(inputs.size());
    for (const Stored* a : inputs) views.emplace_back(a->matrix);
    return views;
}

/// Calls work(options), which reads these matrices.
template <class Work>
auto on_stored(const std::vector<const Stored*>& inputs, const nb::dict& keywords, Work work) {
    const auto checked_work = [&](const Options& options) {
        detail::require_room_for_copies(views_of(inputs));
        return work(options);
    };
    return Call(keywords).run(checked_work, [&](detail::Archive& archive) { describe_stored(archive, inputs); });
}

/// The matrices of a tuple, which keeps them alive.
inline std::vector<const Stored*> stored_in(const nb::tuple& matrices) {
    std::vector<const Stored*> result;
    for (const nb::handle a : matrices) result.push_back(&nb::cast<const Stored&>(a));
    return result;
}

/// From (m,), or () for Z.
inline Ring ring_from(const nb::tuple& modulus) {
    if (nb::len(modulus) == 0) return Ring::integers();
    const nb::object value = modulus[0];
    return Ring::modulo(named_integer_from(value, "modulus"));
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

inline nb::object fields_of(const AbelianGroup& group) {
    return nb::make_tuple(group.free_rank, to_python(group.torsion));
}

inline nb::list fields_of(const std::vector<AbelianGroup>& groups) {
    return converted(groups, [](const AbelianGroup& group) { return fields_of(group); });
}

void define_storage(nb::module_& m);
void define_files(nb::module_& m);
void define_compute(nb::module_& m);
void define_many(nb::module_& m);
void define_complexes(nb::module_& m);
void define_groups(nb::module_& m);
void define_elements(nb::module_& m);

}  // namespace smith::python
