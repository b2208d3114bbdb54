// Tables of references, and the questions and remarks that keep a file from being misread.
#include <fmt/format.h>

#include <regex>

#include "tb/config/options.h"
#include "tb/trace/trace_file.h"
#include "tests/support/support.h"

namespace pagewave::test {
namespace {

// "l1000 s2a00+3 l30@7": access, hex address, any gap and any pid. Then each remark after a bar.
std::string table_read(const std::string& content, const Settings& settings = {}) {
  try {
    const auto trace = read_trace_file(ByteStream("t", content), make_config(settings).trace);
    std::string text;
    for (Batch batch; trace->read(batch);) {
      for (const Reference& each : batch) {
        text += fmt::format(" {}{:x}", name_of(each.access)[0], raw(each.address));
        if (each.gap > 0) text += fmt::format("+{}", each.gap);
        const auto pids = trace->notes().pids;
        if (!pids.empty()) text += fmt::format("@{}", pids.at(raw(each.process)));
      }
    }
    for (const std::string& remark : trace->notes().remarks) text += " | " + remark;
    return text.substr(1);
  } catch (const std::exception& error) {
    return fmt::format("refused: {}", error.what());
  }
}

std::string by_columns(const std::string& content, const std::string& columns) {
  return table_read(content, {{"columns", columns}});
}

std::string oracle_record(char time, char id) {
  std::string record(16, '\0');
  record[0] = time;
  record[4] = id;
  return record + std::string(8, '\xff');
}

TEST(Columns, EachNameMeansWhatTheManualSays) {
  EXPECT_EQ(by_columns("10, 1a0, w, x\n2, 2b0, 0\n", "pid,address,op"), "s1a0@10 l2b0@2");
  EXPECT_EQ(by_columns("10 2 3\n7 0 4\n5 1 1\n", "page,count,gap"), "la000+3 lb000 l5000+5");
  EXPECT_EQ(by_columns("0x10 2\n", "address,count"), "l10 l1010");
  EXPECT_EQ(by_columns("9 1a\n9 2b 3c\n", "skip,read,write"), "l1a l2b s3c");
  EXPECT_EQ(by_columns("1a 9000000000\n2b 9000000010\n", "address,time"), "l1a l2b+10");
  EXPECT_EQ(by_columns("1f\n10\n", "page"), "l1f000 l10000");
  EXPECT_EQ(table_read("W:16:ff8\n", {{"columns", "op,size,address"}, {"split", "1"}}),
            "sff8 s1000 | accesses split across two pages: 1");
}

TEST(Columns, EmptyAndQuotedFieldsKeepTheirPlace) {
  EXPECT_EQ(by_columns("a,,5,6\n\"b, c\",\"\",\"7\",8\n,x,9,1\n", "skip,skip,page"),
            "l5000 l7000 l9000");
}

TEST(Columns, WhatDoesNotFitIsRefused) {
  EXPECT_THAT(by_columns("1 5\n2 4\n", "page,time"), HasSubstr("line 2: '2 4': field 2 (time)"));
  EXPECT_THAT(by_columns("n/a,7,R,1\n2,8,R,1\n", "pid,page"), HasSubstr("line 1: 'n/a"));
  EXPECT_THAT(by_columns("1 1\n2 2\n", "page,op"), HasSubstr("field 2 (op)"));
  EXPECT_THAT(by_columns("1 1\n2\n", "page,pid"), HasSubstr("is missing"));
  EXPECT_THAT(by_columns("1 4194305\n", "page,count"), HasSubstr("at most"));
  EXPECT_THAT(by_columns("R 10\n", "op,address"), HasSubstr("--radix"));
  for (const char* list :
       {"pid", "page,address", "page,pid,pid", "op,read", "page,time,gap", "pgae"}) {
    EXPECT_THAT(by_columns("1 2 3\n", list), HasSubstr("refused: --columns")) << list;
  }
  EXPECT_THAT(table_read("1\n", {{"columns", "page"}, {"format", "din"}}),
              HasSubstr("drop --format"));
}

TEST(Columns, LinesAreSkippedAndCommentsReadOnRequest) {
  EXPECT_EQ(table_read("# c\n\n3\n0a R\n", {{"skip-lines", "3"}}), "la");
  EXPECT_THAT(table_read("x\n0a R\n0g R\n", {{"skip-lines", "1"}}), HasSubstr("line 3"));
  EXPECT_THAT(table_read("0a R\n", {{"skip-lines", "2"}}), HasSubstr("Lower --skip-lines"));
  const std::string marked = "# 1 2a\n% 0 3b\n// 0 4c\n";
  EXPECT_THAT(table_read(marked), HasSubstr("--comments none"));
  EXPECT_EQ(table_read(marked, {{"comments", "none"}, {"columns", "skip,op,address"}}),
            "s2a l3b l4c");
}

TEST(UnclearTables, FirstOfferIsTheLikelyReadingAndEveryOfferRuns) {
  const std::vector<std::pair<std::string, std::string>> tables = {
      {"1 300\n2 100\n1 200\n2 300\n", "pid,page --radix 10"},
      {"70 2\n12 1\n45 3\n90 1\n", "page,count --radix 10"},
      {"1 1a000 w\n2 2b000 r\n", "pid,address,op --radix 16"},
      {"1 R 0x1a000\n2 W 0x2b000\n", "pid,op,address --radix 16"},
      {"1: R 0x1a000\n2: W 0x2b000\n", "pid,op,address --radix 16"},
      {"R:4:5a008\nW:8:9008\n", "op,size,address --radix 16"},
      {"# c\n2\n0 63 0 0\nR 5\nW 9\nR 3\n", "op,page --radix 10 --skip-lines 3"},
      {"0x5000 R 50\n0x9000 W 70\n0x3000 R 95\n", "address,op,time --radix 16"},
      {"3 90000\n7 50000 60000\n2 70000\n", "skip,read,write --radix 10"}};
  const std::regex offer("\n  --columns (.*)");
  for (const auto& [text, likely] : tables) {
    put_file("t", text);
    const std::string message = refusal_of("run t");
    EXPECT_THAT(message, HasSubstr("add\n  --columns " + likely + "\n"));
    EXPECT_THAT(message,
                Not(testing::AnyOf(HasSubstr("--third-field"), HasSubstr("--format pages"))));
    for (std::sregex_iterator each(message.begin(), message.end(), offer), end; each != end;
         ++each) {
      output_of("inspect t --columns " + each->str(1));
    }
  }
}

TEST(UnclearTables, LikelyMistakesRunButAreRemarkedOn) {
  const Settings pages = {{"format", "pages"}};
  EXPECT_THAT(table_read("1 5\n1 6\n2 5\n", pages),
              HasSubstr("l5000 | it looks like a table of 2"));
  EXPECT_THAT(table_read("0010\n", pages), HasSubstr("la000 | zero-padded"));
  EXPECT_THAT(table_read("2\n7\n8\n", pages), HasSubstr("--skip-lines 1"));
  EXPECT_EQ(table_read("7 0 1 2 0 3\n", pages), "l7000 l0 l1000 l2000 l0 l3000");
  EXPECT_THAT(table_read("R 5\nW 9\nR 5\nR 7\nR 1\n", {{"radix", "10"}}), HasSubstr("one page"));
  const std::string rising = "1a00 R 5\n2a00 R 6\n3a00 R 8\n1a00 R 9\n2a00 R 12\n";
  EXPECT_THAT(table_read(rising, {{"third-field", "gap"}}), HasSubstr("gaps only rise"));
  EXPECT_THAT(table_read(rising + "1a00 R 1\n", {{"third-field", "gap"}}), Not(HasSubstr("|")));
}

TEST(UnclearTables, OnlyATlbThatWasAskedForIsCalledTooLarge) {
  EXPECT_THAT(output_of("run --refs 1 --frames 3 --tlb-entries 4"), HasSubstr("can fill only 3"));
  EXPECT_THAT(output_of("run --refs 1 --frames 4 --tlb-entries 4"), Not(HasSubstr("hint")));
  EXPECT_THAT(output_of("run --refs 1 --frames 3"), Not(HasSubstr("hint")));
}

TEST(OtherTools, CountsDividersAndValuesAreLeftOut) {
  EXPECT_EQ(table_read("2\nR 1a\n*\nW 2b\n"),
            "l1a s2b | count line skipped: '2' | lines of only * skipped: 1");
  EXPECT_EQ(table_read("l 0x1a ff\n2b W\n", {{"third-field", "none"}}), "l1a s2b");
  EXPECT_EQ(table_read("0 16\n1 32\n", {{"format", "din"}, {"radix", "10"}}), "l10 s20");
}

TEST(OtherTools, ExeclogLineIsAFetchThenItsAccesses) {
  EXPECT_EQ(table_read("0, 0x10, 0x1, \"stp x0, [sp, #16]\", store, 0x80, RAM, store, 0x88, RAM\n"
                       "0, 0x14, 0x2, \"nop\"\n"
                       "0, 0x18, 0x3, \"load 0x5\", load, 0x9000, x1 -> 0x7\n"),
            "f10 s80 s88 f14 f18 l9000");
}

TEST(OtherTools, OracleGeneralIdIsAPageAndOtherBinariesAreNotChampsim) {
  const std::string records = oracle_record(1, 7) + oracle_record(2, 9);
  const Settings oracle = {{"format", "oracle-general"}};
  EXPECT_THAT(table_read(records), HasSubstr("--format oracle-general"));
  EXPECT_EQ(table_read(records, oracle), "l7000 l9000");
  EXPECT_THAT(table_read(records + "x", oracle), HasSubstr("record 3 is cut short"));
  std::string addresses;
  for (int index = 0; index < 96; ++index) addresses += std::string("\0\0\1\2\3\4\0\0", 8);
  EXPECT_THAT(table_read(addresses),
              testing::AllOf(HasSubstr("binary"), Not(HasSubstr("ChampSim"))));
}

TEST(Columns, SweepReadsAgainWhenTheReadingDiffers) {
  put_file("t", "0x0 2\n0x400 1\n");
  const auto points = json_lines(
      output_of("sweep t --columns address,count --skip-lines 0,1 --page-size 4K,1K --json"));
  std::vector<int> found;
  found.reserve(points.size());
  for (const auto& point : points) found.push_back(point["page_faults"]);
  EXPECT_THAT(found, ElementsAre(2, 2, 1, 1));
}

}  // namespace
}  // namespace pagewave::test
