// What the opaque types of the C API hold.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "capi/status.hpp"

struct smith_matrix {
    smith::AnyMatrix value;
};

struct smith_result {
    struct Part {
        const char* name;
        smith_kind kind;
        smith_matrix matrix;
        std::string text;
    };

    // The names must be literals.
    void number(const char* name, smith::Integer x) { parts.push_back({name, SMITH_NUMBER, single(std::move(x)), {}}); }
    void truth(const char* name, bool holds) { parts.push_back({name, SMITH_TRUTH, single(holds ? 1 : 0), {}}); }
    void list(const char* name, std::vector<smith::Integer> items) {
        const std::size_t count = items.size();
        parts.push_back({name, SMITH_LIST, {smith::Matrix(count, 1, std::move(items))}, {}});
    }
    void matrix(const char* name, smith::AnyMatrix a) { parts.push_back({name, SMITH_MATRIX, {std::move(a)}, {}}); }
    void text(const char* name, std::string words) { parts.push_back({name, SMITH_TEXT, {}, std::move(words)}); }

    std::vector<Part> parts;

private:
    static smith_matrix single(smith::Integer x) {
        smith::Matrix a(1, 1);
        a(0, 0) = std::move(x);
        return {std::move(a)};
    }
};
