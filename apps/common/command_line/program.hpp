// What every program's `main` does around its real work.
#pragma once

#include <functional>
#include <string>

#include "apps/common/failure.hpp"

namespace tiny {

/// Sets up messages, runs `body`, and turns whatever it throws into one line and an exit status.
int run_program(const std::string& name, const std::function<ExitStatus()>& body);

}  // namespace tiny
