// --refs, as people paste it.
#include "tb/trace/typed_refs.h"

#include "hw/arch/errors.h"
#include "sw/text/text.h"
#include "tb/trace/open_trace.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// The references in their plainest spelling, or the message that refuses them.
std::string plain_refs(std::string_view text, const TraceOptions& options = {}) {
  try {
    const std::unique_ptr<Trace> trace = read_typed_refs(text, options);
    const unsigned shift = trace->notes().has_addresses() ? 0 : options.offset_bits;
    Batch batch;
    trace->read(batch);
    std::string plain;
    for (const Reference& each : batch) {
      plain += each.is_tick ? "|" : std::to_string(raw(each.address) >> shift);
      plain += each.access == Access::kStore ? "w " : " ";
    }
    return std::string(trim(plain));
  } catch (const InputError& error) {
    return error.what();
  }
}

using Readings = std::vector<std::pair<const char*, const char*>>;

TEST(TypedRefs, ReadsWhatBooksPrint) {
  for (const auto& [typed, meant] : Readings{{"7,0;1w | 2r:0x10 # (a note)", "7 0 1w | 2 16"},
                                             {"R W Rw wr", "17 22 17w 22"},
                                             {"1234", "1234"},
                                             {"12345,12345", "12345 12345"},
                                             {"R1 W2 tick w3", "1 2w | 3w"},
                                             {"Write 1, Read 2, TICK", "1w 2 |"},
                                             {"R 1 W 2", "1 2w"},
                                             {"1 W 2 R", "1w 2"},
                                             {"1, write 2, 3", "1 2w 3"},
                                             {"(W, 1), (R, 2)", "1w 2"},
                                             {"Write A, Read B", "0w 1"},
                                             {"10H, FFh", "16 255"},
                                             {"a1, a2, ..., a4", "1 2 3 4"},
                                             {"[1 → 2 -> 3].", "1 2 3"},
                                             {"（1，8、7）。", "1 8 7"},
                                             {"1, 2, and 3.", "1 2 3"},
                                             {"3..1 5w..6w", "3 2 1 5w 6w"},
                                             {"0, 4, …, 12", "0 4 8 12"},
                                             {"1,2,...,4,1,...,3", "1 2 3 4 1 2 3"}}) {
    EXPECT_EQ(plain_refs(typed), meant) << typed;
  }
}

TEST(TypedRefs, RefusesWhatHasTwoReadings) {
  for (const auto& [typed, said] : Readings{{"0172327103", "--refs 0,1,7,2,3,2,7,1,0,3 "},
                                            {"ABCDAB", "--refs A,B,C,D,A,B "},
                                            {"1 W 2", "whose"},
                                            {"W 1w", "whose"},
                                            {"a1 b2", "--radix 16"},
                                            {"00FF 0100", "--radix 16"},
                                            {"0080 1000H", "one way"},
                                            {"1 A", "not both"},
                                            {"(2, 100), (3, 40)", "brackets"},
                                            {"1, 2, 4, ..., 64", "even steps"},
                                            {"1, 3, ..., 8", "even steps"},
                                            {"1, 2, ...", "each side"},
                                            {"1..3w", "both ends"},
                                            {"0..99999999999", "--workload"},
                                            {"1.5, 2", "'1.5'"},
                                            {"tick", "no page"}}) {
    EXPECT_THAT(plain_refs(typed), HasSubstr(said)) << typed;
  }
}

TEST(TypedRefs, ObeysFormatAndRadix) {
  EXPECT_EQ(plain_refs("12345", {TraceFormat::kPages}), "12345");
  EXPECT_EQ(plain_refs("0100, 0x10w", {TraceFormat::kAddresses}), "100 16w");
  EXPECT_EQ(plain_refs("a1, B, W10", {TraceFormat::kAddresses, Radix::kHex}), "161 11 16w");
  EXPECT_THAT(plain_refs("A, B", {TraceFormat::kAddresses}), HasSubstr("--radix 16"));
  EXPECT_EQ(faults("--refs 0,4,20 --format addresses --page-size 16"), 2);
  EXPECT_THAT(refusal_of("run --refs 1 --format din"), HasSubstr("pages or addresses"));
}

TEST(TypedRefs, NotesKeepTheRadixOfStringsAndFiles) {
  const auto radix_of = [](TraceInput::Kind kind, const std::string& text) {
    return open_trace({kind, text}, {TraceFormat::kAddresses})->notes().radix;
  };
  put_file("decimal", "100\n200\n");
  put_file("hex", "0x100\n0x200\n");
  EXPECT_EQ(radix_of(TraceInput::Kind::kFile, scratch() / "decimal"), Radix::kDecimal);
  EXPECT_EQ(radix_of(TraceInput::Kind::kFile, scratch() / "hex"), Radix::kHex);
  EXPECT_EQ(radix_of(TraceInput::Kind::kRefs, "100"), Radix::kDecimal);
  EXPECT_EQ(radix_of(TraceInput::Kind::kRefs, "100H"), Radix::kHex);
}

TEST(TypedRefs, MessagesShowCharactersAndEscapeWhatIsInvisible) {
  EXPECT_THAT(plain_refs("1, 页"), HasSubstr("'页'"));
  EXPECT_EQ(quote("\x1b\xff\xc2\x9b\xe2\x80\x8b\xe9"), R"('\x1b\xff\xc2\x9b\xe2\x80\x8b\xe9')");
  EXPECT_EQ(quote(std::string(59, 'a') + "éé"), "'" + std::string(59, 'a') + "é...'");
}

TEST(TypedRefs, AnAddressWithABlankInsideIsNotTakenForTwo) {
  EXPECT_THAT(refusal_of("run --refs '03FF F180H' --format addresses --radix 16"),
              HasSubstr("remove the blank"));
}

TEST(TypedRefsComment, EndsWithItsLine) {
  EXPECT_EQ(run("--refs '1,2 # 9, 9\n3,4 // 9\n5'")["references"], 5);
}

}  // namespace
}  // namespace pagewave::test
