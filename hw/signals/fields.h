// A struct that lists its fields can be compared, printed, dumped and bound to Verilog by name.
// Field `vaddr` of input `req` is the pin `req_vaddr_i`, in a waveform and in the RTL alike.
#pragma once

#include <string_view>
#include <tuple>
#include <type_traits>

namespace pagewave {

template <class Owner, class Value>
struct Field {
  std::string_view name;
  Value Owner::*member;
};

template <class Owner, class Value>
constexpr Field<Owner, Value> field(std::string_view name, Value Owner::*member) {
  return {name, member};
}

template <class T, class = void>
inline constexpr bool kHasFields = false;
template <class T>
inline constexpr bool kHasFields<T, std::void_t<decltype(T::fields())>> = true;

// Calls visit(name, value) for each field in turn.
template <class Struct, class Visit>
void for_each_field(Struct& object, Visit&& visit) {
  std::apply([&](auto... each) { (visit(each.name, object.*each.member), ...); }, Struct::fields());
}

template <class Struct, class = std::enable_if_t<kHasFields<Struct>>>
bool operator==(const Struct& left, const Struct& right) {
  return std::apply(
      [&](auto... each) { return ((left.*each.member == right.*each.member) && ...); },
      Struct::fields());
}

}  // namespace pagewave
