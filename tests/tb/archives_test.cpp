// Packed traces, made by the real tools: each gives all of its references, or an error.
#include <fmt/format.h>

#include "hw/arch/errors.h"
#include "tb/io/byte_stream.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

constexpr const char* kRefusedBytes = "refused";

// Leaves a trace in the file t.
std::string put_trace_to_pack(unsigned lines) {
  std::string text;
  for (unsigned line = 0; line < lines; ++line) text += fmt::format("0x{:x} R\n", line * line * 97);
  put_file("t", text);
  return text;
}

std::string packed_by(const std::string& line) {
  const Outcome outcome = shell("{ " + line + "; } >../packed");
  EXPECT_EQ(outcome.status, 0) << line << "\n" << outcome.err;
  return get_file("../packed");
}

std::string unpacked(const std::string& packed) {
  put_file("packed", packed);
  try {
    ByteStream bytes(scratch() / "packed");
    std::string content(std::size_t{1} << 19, '\0');
    content.resize(bytes.read(content.data(), content.size()));
    return content;
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), HasSubstr("packed: "));
    return kRefusedBytes;
  }
}

class Compressor : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { NEEDS_TOOL(GetParam()); }
  static std::string member() { return packed_by(GetParam() + " -c <t"); }
};

TEST_P(Compressor, MembersJoinAndZerosMayFollow) {
  const std::string text = put_trace_to_pack(15'000);
  const std::string empty = packed_by(GetParam() + " -c </dev/null");
  EXPECT_TRUE(unpacked(empty + member() + empty + member() + std::string(512, '\0')) ==
              text + text);
}

TEST_P(Compressor, ALaterMemberCutAnywhereIsRefused) {
  put_trace_to_pack(8);
  const std::string whole = member();
  for (std::size_t size = 1; size < whole.size(); ++size) {
    EXPECT_EQ(unpacked(whole + whole.substr(0, size)), kRefusedBytes) << size;
  }
}

TEST_P(Compressor, NoDamagedByteOfALaterMemberChangesTheTrace) {
  const std::string text = put_trace_to_pack(8);
  const std::string whole = member();
  for (std::size_t index = 0; index < whole.size(); ++index) {
    std::string damaged = whole;
    damaged[index] ^= 1;
    EXPECT_THAT(unpacked(whole + damaged), testing::AnyOf(text + text, kRefusedBytes)) << index;
  }
}

TEST_P(Compressor, AWrongChecksumOrTrailingRubbishIsRefused) {
  put_trace_to_pack(8);
  std::string packed = member();
  EXPECT_EQ(unpacked(packed + "0x10 R\n"), kRefusedBytes);
  EXPECT_EQ(unpacked(packed + std::string(8, '\0') + "0x10 R\n"), kRefusedBytes);
  packed[packed.size() - (GetParam() == "gzip" ? 6 : 2)] ^= 1;
  EXPECT_EQ(unpacked(packed), kRefusedBytes);
}

INSTANTIATE_TEST_SUITE_P(Archives, Compressor,
                         testing::Values("gzip", "xz", "bzip2", "zstd", "lz4"),
                         [](const auto& tool) { return tool.param; });

TEST(Archives, EveryWayOfPackingGivesTheTrace) {
  for (const char* tool : {"zstd", "lz4", "xz", "zip"}) NEEDS_TOOL(tool);
  const std::string text = put_trace_to_pack(15'000);
  for (const char* line :
       {"cat t | zstd --long=28", "cat t | zstd --long=31", "pzstd -qc t", "lz4 -lc t",
        "zip -q - t | cat", "zip -q0 - t | cat", "zip -qfz a.zip t; cat a.zip", "tar c t",
        "tar c --format=v7 t", "tar cz t", "gzip -k t; tar c t.gz | xz", "zip -q - t.gz | gzip"}) {
    EXPECT_TRUE(unpacked(packed_by(line)) == text) << line;
  }
  shell("zip -q nested.zip t.gz");
  EXPECT_EQ(run("- --engine fast <nested.zip")["traces"][0]["read_as"],
            "rw, hex addresses, gzip in zip");
}

TEST(Archives, DamageInAnyLayerIsRefused) {
  NEEDS_TOOL("zip");
  put_trace_to_pack(15'000);
  for (const char* line :
       {"zip -q - t | head -c 9000", "zip -q0 - t | sed s/0x61/0x62/", "tar c t | head -c 9000",
        "tar cb 400 t | gzip | head -c -4", "gzip <t | head -c -4 >cut.gz; zip -q - cut.gz",
        "zip -q - t; zip -q - t", "tar c t; tar c t", "tar c t; yes | head -c 2000",
        "gzip <t | gzip | gzip | gzip | gzip | gzip | gzip | gzip | gzip"}) {
    EXPECT_TRUE(unpacked(packed_by(line)) == kRefusedBytes) << line;
  }
}

}  // namespace
}  // namespace pagewave::test
