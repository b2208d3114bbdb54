#pragma once

#include <stdexcept>

namespace pagewave {

// The user can mend this; the message says where and how. Exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A check inside the model failed. Exit status 1.
class CheckFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pagewave
