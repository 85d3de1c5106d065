#pragma once

#include <vector>

namespace smith::testing {

/// A text, and its groups or a part of its refusal or note.
struct ObjectSample {
    const char* text;
    const char* expected;
};

}  // namespace smith::testing
