// Tables of references, and the questions and remarks that keep a file from being misread.
#include <fmt/format.h>

#include <regex>

#include "tests/support/support.h"
#include "tests/support/trace_text.h"

namespace pagewave::test {
namespace {

std::string oracle_record(char time, std::uint64_t id) {
  std::string record(16, '\0');
  record[0] = time;
  for (std::size_t byte = 0; byte < 8; ++byte) record[4 + byte] = static_cast<char>(id >> 8 * byte);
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
            "sff8 s1000 | accesses split across pages: 1");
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

TEST(Columns, IsReadTurnsZeroAndOneRound) {
  EXPECT_EQ(by_columns("1 0\n2 1\n3 W\n", "page,is-read"), "s1000 l2000 s3000");
  EXPECT_THAT(by_columns("1 0 0\n", "page,op,is-read"), HasSubstr("say the same"));
}

TEST(Columns, APauseMayBeLongerThanAGap) {
  EXPECT_EQ(by_columns("1 1\n9000000001 2\n", "time,page"),
            "l1000 pause+4294967295 pause+4294967295 l2000+410065410");
  EXPECT_THAT(by_columns("9000000000 2\n", "gap,page"), HasSubstr("a time stamp is called time"));
  put_file("t", "1 1\n9000000001 2\n");
  output_of("convert t --columns time,page -o t.pwt");
  for (const char* input : {"t --columns time,page", "t.pwt"}) {
    const auto result = run(std::string(input) + " --policy aging --tick 1000");
    EXPECT_EQ(result["cycle_breakdown"]["gap"], 9'000'000'000);
    EXPECT_EQ(result["ticks"], 9'000'000);
  }
}

TEST(Columns, WideIdsAreRenumberedInOrderOfFirstUse) {
  const std::string wide = "18446744073709551557\n";
  EXPECT_THAT(by_columns(wide + "5\n" + wide, "page"),
              testing::StartsWith("l0 l1000 l0 | ids too wide"));
  EXPECT_THAT(table_read("9\n" + wide + "9\n", {{"format", "pages"}}),
              testing::StartsWith("l0 l1000 l0 | ids"));
  // Pages that have already run keep their numbers, and no later id may take one of those.
  EXPECT_THAT(by_columns(times(kBatchSize, "2\n") + wide + "3\n2\n" + wide, "page"),
              HasSubstr("l2000 l3000 l4000 l2000 l3000 | ids"));
  EXPECT_THAT(table_read(oracle_record(1, 7) + oracle_record(2, std::uint64_t{1} << 47),
                         {{"format", "oracle-general"}}),
              testing::StartsWith("l0 l1000 | ids"));
  EXPECT_THAT(by_columns(wide + "1 R\n", "page,op"), HasSubstr("line 1"));
}

TEST(Split, TouchesEveryPageOrLineThatAnAccessCovers) {
  EXPECT_EQ(table_read(" S 0fff,8194\n L 5000,4096\n", {{"split", "1"}}),
            "sfff s1000 s2000 s3000 l5000 | accesses split across pages: 1");
  const Settings lines = {{"split", "lines"}, {"l1", "1K:line=16"}, {"l1i", "1K:line=64"}};
  EXPECT_EQ(table_read(" L 0e,20\nI  0e,4\nI  103e,4\n", lines),
            "le l10 l20 fe f103e f1040 | accesses split across lines: 2");
  EXPECT_THAT(table_read(" L 0e,20\n", {{"split", "lines"}}), HasSubstr("--l1"));
  EXPECT_THAT(table_read(" L 00,99999999999999\n", {{"split", "1"}}), HasSubstr("really a size"));
}

TEST(Split, SweepCutsEachPointAtItsOwnLines) {
  put_file("t", " L 1000,64\n");
  const Outcome outcome = shell("pagewave sweep - --split=lines --l1 1K:line=16,32 --json <t");
  const auto points = json_lines(outcome.out);
  ASSERT_EQ(points.size(), 2) << outcome.err;
  EXPECT_EQ(points[0]["references"], 4);
  EXPECT_EQ(points[1]["references"], 2);
}

TEST(Sheets, AnErrorCellIsNoComment) {
  for (const std::string error : {"#N/A", "#VALUE!", "#DIV/0!", "#RIF!", "#N/B"}) {
    EXPECT_THAT(table_read("page,op\n1,R\n" + error + ",W\n"), HasSubstr("line 3: '" + error));
    EXPECT_THAT(table_read("page,gap\n1," + error + "\n"), HasSubstr("line 2"));
    EXPECT_THAT(by_columns(error + ",W\n1,R\n", "page,op"), HasSubstr("line 1"));
    EXPECT_THAT(table_read("1a R\n" + error + " W\n"), HasSubstr("line 2"));
  }
  EXPECT_THAT(table_read("page,op\n1,R\n####,W\n"), HasSubstr("line 3"));
  EXPECT_EQ(table_read("#NVMe trace\n#####\n#TODO! mend this\n#ADDR,OP\n1a R # N/A\n"), "l1a");
}

TEST(Sheets, ANumberInGroupsIsOneField) {
  for (const char* row :
       {"R;1 200\n", "R,12 345 678\n", "R\t1 200\n", "R;1,200\n", "R;1'200\n", "R;1\u00a0200\n"}) {
    EXPECT_THAT(by_columns(std::string("R;5\n") + row, "op,page"), HasSubstr("line 2")) << row;
  }
  for (const char* sheet : {"page\n5\n1 200\n", "op,page\nR,5\nR,1,200\n"})
    EXPECT_THAT(table_read(sheet), testing::ContainsRegex("line 3.*thousands"));
  EXPECT_THAT(by_columns("5\n1 200\n", "page"), HasSubstr("thousands"));
  EXPECT_EQ(by_columns("1 100\tW\n", "pid,page,op"), "s64000@1");
  EXPECT_THAT(by_columns("5;1\n1 200;5\n", "page,gap"), HasSubstr("is '1 200'"));
  EXPECT_EQ(by_columns("R 1 200\nR,1,200\nR;1 20\n", "op,page,gap"),
            "l1000+200 l1000+200 l1000+20");
}

TEST(Sheets, AHeaderKnowsEveryNameThatColumnsDoes) {
  EXPECT_EQ(table_read("Page,Count,Is Read\n1,2,0\n"),
            "s1000 s2000 | the count column gives how many pages a row touches");
  EXPECT_EQ(table_read("count,page,op\n1,5,R\n2,6,R\n3,5,R\n4,7,R\n"),
            "l5000 l6000 l5000 l7000 | columns ignored: count");
  EXPECT_EQ(table_read("time,page,op\n9,1,R\n7,2,R\n"), "l1000 l2000 | columns ignored: time");
  EXPECT_THAT(table_read("address,write\n0x1a,2\n"), HasSubstr("line 2"));
  EXPECT_EQ(table_read("time;skip;page;op\n5;x;1;R\n9;y;2;2\n"),
            "l1000 f2000+4 | the time column gives the gaps");
  EXPECT_EQ(table_read("read,write\n0x1a,\n,0x2b\n"), "l1a s2b");
  EXPECT_EQ(table_read("address,write\n0x1a,1\n0x2b,0\n"), "s1a l2b");
  EXPECT_EQ(table_read("time,page,op\n0.5,1,R\n"), "l1000 | columns ignored: time");
  EXPECT_EQ(table_read("read,0100\nwrite,0200\n"), "l100 s200");
}

TEST(UnclearTables, AnOfferHoldsForTheWholeFile) {
  const std::string head = times(8000, "3 90000\n7 50000\n");
  EXPECT_THAT(table_read(head + "2 70000 60000\n"), HasSubstr("add\n  --columns skip,read,write"));
  EXPECT_THAT(table_read(head + "2 7a000\n"),
              testing::AllOf(HasSubstr("--radix 16"), Not(HasSubstr("--radix 10"))));
  EXPECT_THAT(table_read(head + "done\n"), HasSubstr("likely: line 16001 is not like the others"));
  EXPECT_THAT(table_read(times(8000, "0 90000\n1 50000\n") + "7 50000\n"), Not(HasSubstr("din")));
}

TEST(UnclearTables, AnOfferSaysWhatZeroAndOneMean) {
  const std::string message = table_read("90000 0\n50000 1\n70000 0\n");
  EXPECT_THAT(message, HasSubstr("address,op --radix 10\n      if the first line means address "
                                 "90000, op 0 (0 is a read and 1 a write)"));
  EXPECT_THAT(message, HasSubstr("address,is-read --radix 10\n      if the first line means "
                                 "address 90000, op 0 (1 is a read and 0 a write)"));
}

TEST(UnclearTables, ALogOfAnUnknownToolGetsNoOffer) {
  for (const char* log :
       {"500 cpu0 load addr=0x8b000\n900 cpu0 store addr=0x8c000\n",
        "50 0x8b000 ReadReq\n90 0x8c000 WriteReq\n", "3,0x1000,R\n3,0x9000,W\n4,0x5000,FLUSH\n",
        "500 cpu0 miss\n900 cpu0 hit\n1400 cpu0 hit\n",
        "10 0x80000000 mul 0x00ffee00\n20 0x80000004 sub 0x12340000\n"}) {
    EXPECT_THAT(table_read(log),
                testing::AllOf(HasSubstr("No reading"), Not(HasSubstr("\n  --columns"))))
        << log;
  }
}

}  // namespace
}  // namespace pagewave::test
