#pragma once

#include <functional>

namespace dctsim {

/// The cores that this process may use.
int available_cores();

/// Calls `task(0)` to `task(count - 1)` on up to `jobs` threads. After an exception no new task
/// starts, and the exception of the lowest index is thrown again.
void for_each_index(int count, int jobs, const std::function<void(int)>& task);

}  // namespace dctsim
