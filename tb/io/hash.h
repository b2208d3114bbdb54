// 128-bit XXH3, to name cache entries and to notice changed inputs. It is not cryptographic.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct XXH3_state_s;

namespace pagewave {

class Hash {
 public:
  Hash();

  Hash& add(std::string_view bytes);
  std::string hex() const;

 private:
  std::unique_ptr<XXH3_state_s, void (*)(XXH3_state_s*)> state_;
};

}  // namespace pagewave
