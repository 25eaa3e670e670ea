#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>

namespace vdmcheck {

// Values that the cases of a run share, each worked out once.
class SharedValues {
 public:
  template <class Make>
  std::string get(const std::string& key, Make make) {
    std::unique_lock all(mutex_);
    Entry& entry = entries_[key];
    all.unlock();
    const std::lock_guard one(entry.mutex);
    if (!entry.value) entry.value = make();
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<std::string> value;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

}  // namespace vdmcheck
