#include "cli/cli.h"
#include "results/json.h"
#include "results/results.h"

namespace vdmcheck::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Rank : public Cli {
 protected:
  Rank() {
    dir_.write("scores.csv",
               "reference,test,score,group\nref.y4m,bad.y4m,1,x\nref.y4m,ref.y4m,5,X\n"
               "ref.y4m,good.y4m,4,y\nref.y4m,good.y4m,4,x\n");
  }

  std::string ranked(const std::string& arguments) const {
    const ShellResult result = run("vdmcheck rank --json - " + arguments);
    EXPECT_EQ(result.status, 0) << result.err;
    return result.out;
  }

  // Runs a case that passes, one that is identical, one that fails, and any more.
  void write_results(const std::string& more = "") const {
    dir_.write("q.toml",
               "[defaults]\nreference = 'ref.y4m'\nlimit = { psnr_y = { min = 35 } }\n"
               "[[case]]\nname = 'fine'\ntest = 'good.y4m'\n[[case]]\nname = 'same'\ntest = 'ref.y4m'\n"
               "[[case]]\nname = 'poor'\ntest = 'bad.y4m'\n" +
                   more);
    run("vdmcheck run q.toml --update-baseline; vdmcheck run q.toml --json results.json");
  }
};

TEST_F(Rank, RanksWithTiesAndMeasuresAsCompareDoes) {
  const std::string json = ranked("scores.csv --ppd 50");
  EXPECT_EQ(json_at(json, "/pairs/0/ranks"), R"({"mse":4.0,"pqr":4.0})");
  EXPECT_EQ(json_at(json, "/pairs/2/ranks"), R"({"mse":2.5,"pqr":2.5})");
  EXPECT_EQ(json_at(json, "/pqr_against_mse/srocc"), "1.0");
  EXPECT_EQ(json_at(json, "/pairs/0/metrics"),
            json_at(run("vdmcheck compare ref.y4m bad.y4m --ppd 50 --json -").out, "/metrics"));
  EXPECT_EQ(ranked("scores.csv --ppd 50 --threads 1"), json);
}

TEST_F(Rank, AGoodMetricIsPositiveWhicheverWayScoresRun) {
  run("sed 's/,\\([0-9]\\),/,-\\1,/' scores.csv > dmos.csv");
  for (const auto& [table, better] : {std::pair{"scores.csv", "\"higher\""}, {"dmos.csv", "\"lower\""}}) {
    const std::string json = ranked(table);
    EXPECT_EQ(json_at(json, "/scores/better"), better);
    for (const std::string metric : {"pqr", "mse", "psnr_y", "rmse"}) {
      EXPECT_EQ(json_at(json, "/correlations/" + metric + "/srocc"), "1.0");
      EXPECT_GT(std::stod(json_at(json, "/correlations/" + metric + "/plcc")), 0.5);
    }
  }
  EXPECT_EQ(json_at(ranked("dmos.csv --better higher"), "/correlations/pqr/krocc"), "-1.0");
}

TEST_F(Rank, WhatIsUndefinedIsShownAsSuch) {
  const std::string json = ranked("scores.csv");
  EXPECT_EQ(json_at(json, "/groups/y/correlations/pqr/srocc"), "null");
  EXPECT_EQ(json_at(json, "/groups/x/correlations/psnr_y/finite_count"), "2");
  EXPECT_EQ(json_at(json, "/pqr_lead/mse/significant"), "null");
  EXPECT_THAT(run("vdmcheck rank scores.csv").out,
              AllOf(HasSubstr("rec500"), HasSubstr("too little data"), Not(HasSubstr("nan"))));
}

TEST_F(Rank, FindsFilesBesideTheTableAndDrawsMaps) {
  run("mkdir sub && printf 'Test;Reference\\r\\n../good.y4m;..\\\\ref.y4m\\r\\n' > sub/t.csv");
  const std::string json = ranked("sub/t.csv --maps maps");
  EXPECT_EQ(json_at(json, "/pairs/0/test"), "\"../good.y4m\"");
  EXPECT_EQ(json_at(json, "/correlations"), "{}");
  EXPECT_TRUE(exists("maps/0001-good.y4m/jnd-000002.png"));
}

TEST_F(Rank, BadInputIsStatusTwo) {
  const std::string table = "printf 'reference,test\\n";
  expect_error("vdmcheck rank none.csv", "none.csv");
  expect_error(table + "' > t.csv; vdmcheck rank t.csv", "t.csv: there are no pairs");
  expect_error(table + "ref.y4m,none.y4m' > t.csv; vdmcheck rank t.csv",
               "t.csv:2: there is no file none.y4m");
  expect_error(table + "ref.y4m,t.csv' > t.csv; vdmcheck rank t.csv", "no pair can be ranked; t.csv:2");
  expect_error(table + "ref.y4m,bad.y4m\\nref.y4m,t.csv' > t.csv; vdmcheck rank t.csv", "t.csv:3: ");
  expect_error("vdmcheck rank scores.csv --json good.y4m", "would overwrite");
  expect_error("echo '{' > r.json; vdmcheck rank r.json", "r.json: parse error");
  expect_error("echo '{}' > r.json; vdmcheck rank r.json", "not the results of 'vdmcheck run'");
}

TEST_F(Rank, TakesARunsResults) {
  write_results();
  const std::string json = ranked("results.json");
  EXPECT_EQ(json_at(json, "/pairs/2/name"), "\"poor\"");
  EXPECT_EQ(json_at(json, "/pairs/2/ranks/pqr"), "3.0");
  expect_error("vdmcheck rank results.json --ppd 60", "--ppd applies to a table");
}

TEST_F(Rank, NamesThePairsOnWhichTheMetricsDisagree) {
  write_results();
  run("sed -i 's/\"pqr\": 0.0,/\"pqr\": 999,/' results.json");
  const std::string json = ranked("results.json");
  EXPECT_EQ(json_at(json, "/pqr_against_mse/disagreements"), "[1,0,2]");
  EXPECT_EQ(json_at(json, "/pqr_against_mse/srocc"), "-0.5");
}

TEST_F(Rank, ResultsAreReadBackWhole) {
  write_results("[[case]]\nname = 'lost'\ntest = 'none.y4m'\n");
  const RunResults results = read_results(dir_ / "results.json");
  EXPECT_EQ(run_json(results), slurp(dir_ / "results.json"));
  expect_error("vdmcheck rank results.json", "lost: ");
  expect_error("sed -i 's/\"fail\"/\"pass\"/' results.json; vdmcheck rank results.json",
               "case 3: its status");
}

}  // namespace
}  // namespace vdmcheck::test
