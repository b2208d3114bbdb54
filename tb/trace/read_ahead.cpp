#include "tb/trace/read_ahead.h"

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "tb/io/host.h"

namespace pagewave {
namespace {

class ReadAhead final : public Trace {
 public:
  explicit ReadAhead(std::unique_ptr<Trace> source)
      : source_(std::move(source)),
        first_notes_(source_->notes()),
        thread_([this] { produce(); }) {}

  ~ReadAhead() override {
    change([this] { abandoned_ = true; });
    thread_.join();
  }

  // An error surfaces only after the references before it, as it would with one thread.
  bool read(Batch& batch) override {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return taken_ < made_ || ended_; });
    if (taken_ == made_) {
      batch.clear();
      if (error_) std::rethrow_exception(error_);
      return false;
    }
    batch.swap(ring_.at(taken_++ % kRingSize));
    // Waking the other thread is costly, so it sleeps until it has half the ring to fill.
    if (made_ - taken_ == kRingSize / 2) changed_.notify_one();
    return true;
  }

  TraceNotes notes() const override {
    const std::lock_guard lock(mutex_);
    return ended_ ? source_->notes() : first_notes_;
  }

 private:
  static constexpr std::size_t kRingSize = 16;

  template <class Change>
  void change(Change&& make_change) {
    const std::lock_guard lock(mutex_);
    make_change();
    changed_.notify_one();
  }

  void produce() {
    std::exception_ptr error;
    try {
      for (Batch batch; source_->read(batch);) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return made_ - taken_ < kRingSize || abandoned_; });
        if (abandoned_) break;
        batch.swap(ring_.at(made_++ % kRingSize));
        changed_.notify_one();
      }
    } catch (...) {
      error = std::current_exception();
    }
    change([&] {
      error_ = error;
      ended_ = true;
    });
  }

  std::unique_ptr<Trace> source_;
  TraceNotes first_notes_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::array<Batch, kRingSize> ring_;
  std::size_t made_ = 0;
  std::size_t taken_ = 0;
  bool ended_ = false;
  bool abandoned_ = false;
  std::exception_ptr error_;
  std::thread thread_;  // last, so that it starts when all else is ready
};

}  // namespace

std::unique_ptr<Trace> read_ahead(std::unique_ptr<Trace> source) {
  return std::make_unique<ReadAhead>(std::move(source));
}

std::unique_ptr<Trace> read_ahead_if_file(std::unique_ptr<Trace> source, const std::string& path) {
  std::error_code ignored;
  if (kInBrowser || !std::filesystem::is_regular_file(path, ignored)) return source;
  return read_ahead(std::move(source));
}

}  // namespace pagewave
