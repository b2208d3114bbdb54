#include "tb/io/worker_pool.h"

#include <fmt/format.h>
#include <poll.h>

#include <list>

#include "hw/arch/errors.h"
#include "tb/io/subprocess.h"
#include "tb/io/terminal.h"

namespace pagewave {
namespace {

enum WorkerStatus { kWorked = 0, kWorkerCheckFailed = 1, kWorkerRefused = 2 };

struct Worker {
  Worker(std::size_t number, const std::function<std::string(std::size_t)>& work)
      : job(number), child([&](int pipe) {
          try {
            write_all(pipe, work(number));
            return kWorked;
          } catch (const InputError& error) {
            write_all(pipe, error.what());
            return kWorkerRefused;
          } catch (const std::exception& failure) {
            write_all(pipe, failure.what());
            return kWorkerCheckFailed;
          }
        }) {}

  void finish() {
    const int status = child.wait();
    if (status == kWorkerRefused) throw InputError(output);
    if (status == kWorkerCheckFailed) throw CheckFailure(output);
    if (status != kWorked) {
      throw CheckFailure(fmt::format(
          "a worker was killed by signal {}. If memory ran out, lower --jobs.", status - 128));
    }
  }

  std::size_t job;
  std::string output;
  Child child;
};

}  // namespace

void run_in_workers(std::size_t jobs, std::size_t at_once,
                    const std::function<std::string(std::size_t)>& work,
                    const std::function<void(std::size_t, const std::string&)>& done) {
  if (kInBrowser) {
    for (std::size_t job = 0; job < jobs; ++job) done(job, work(job));
    return;
  }
  std::list<Worker> running;
  for (std::size_t next = 0; next < jobs || !running.empty();) {
    while (next < jobs && running.size() < at_once) running.emplace_back(next++, work);
    std::vector<pollfd> pipes;
    for (const Worker& worker : running) pipes.push_back({worker.child.pipe(), POLLIN, 0});
    poll(pipes.data(), pipes.size(), 500);
    throw_if_interrupted();

    auto worker = running.begin();
    for (const pollfd& pipe : pipes) {
      if (pipe.revents == 0 || worker->child.read_some(worker->output)) {
        ++worker;
        continue;
      }
      worker->finish();
      done(worker->job, worker->output);
      worker = running.erase(worker);
    }
  }
}

}  // namespace pagewave
