#pragma once

#include <future>
#include <map>
#include <mutex>

namespace dctsim {

/// Values that are worked out once each, by the first thread to ask. The others wait for it.
template <typename Key, typename Value>
class Memo {
 public:
  /// If `compute` throws, so does every call with that key.
  template <typename Compute>
  const Value& of(const Key& key, Compute compute) {
    std::packaged_task<Value()> task(std::move(compute));
    std::unique_lock lock(mutex_);
    const auto [entry, is_new] = values_.try_emplace(key, task.get_future());
    const std::shared_future<Value> value = entry->second;
    lock.unlock();
    if (is_new) {
      task();
    }
    return value.get();
  }

 private:
  std::mutex mutex_;
  std::map<Key, std::shared_future<Value>> values_;
};

}  // namespace dctsim
