// What the opaque types of the C API hold.
#pragma once

#include <string>
#include <vector>

#include "capi/status.hpp"

struct smith_matrix {
    smith::AnyMatrix value;
};

struct smith_result {
    struct Part {
        std::string name;
        smith_kind kind;
        smith_matrix matrix;
        std::string text;
    };

    std::vector<Part> parts;
};
