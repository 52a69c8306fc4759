#include "formats/yaml.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "formats/text_file.hpp"
#include "support/refusal.hpp"

namespace graze::formats {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using namespace std::string_literals;

YamlNode yaml(const std::string& text) { return parse_yaml(text, "f.yaml"); }
std::string yaml_refusal(const std::string& text) {
  return support::refusal([&] { yaml(text); });
}

TEST(TextFile, EveryUnicodeEncodingAndLineEndGivesTheSameText) {
  for (const std::string& bytes :
       {"a \xCE\xA9\n"s,
        "\xEF\xBB\xBF"
        "a \xCE\xA9\r\n"s,
        "a\xC2\xA0\xCE\xA9\r"s,
        "\xFF\xFE"
        "a\0 \0\xA9\x03\r\0\n\0"s,
        "\xFE\xFF\0a\0 \x03\xA9\0\n"s, "a\0 \0\xA9\x03\n\0"s, "\0a\0 \x03\xA9\0\n"s,
        "\xFF\xFE\0\0a\0\0\0 \0\0\0\xA9\x03\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "a \xCE\xA9\n");
  }
}

TEST(TextFile, RefusesWhatIsNotTextAndNamesTheLine) {
  const auto decoding = [](const std::string& bytes) {
    return support::refusal([&] { decode_text(bytes, "f"); });
  };
  EXPECT_EQ(decoding("a\r\nb \xB5m\r\n"),
            "f:2: a character here is not UTF-8; save the file as UTF-8");
  EXPECT_THAT(decoding("\xFF\xFE"
                       "a\0b"s),
              HasSubstr("not UTF-16LE"));
  EXPECT_THAT(decoding("text\n\n\0"s), StartsWith("f:3: this is not a text file"));
  EXPECT_THAT(decoding("\x89HDF\r\n"), HasSubstr("HDF5"));
}

TEST(TextFile, RefusesWhatCannotBeReadOrHasNoEnd) {
  const auto reading = [](const std::string& path) {
    return support::refusal([&] { read_text_file(path, 1 << 20); });
  };
  EXPECT_THAT(reading("/no/such/file"), HasSubstr("No such file"));
  EXPECT_THAT(reading(GRAZE_SOURCE_DIR), HasSubstr("Is a directory"));
  EXPECT_THAT(reading("/dev/zero"), HasSubstr("limit of 1 MiB"));
}

TEST(Yaml, NumbersAreDecimal) {
  const YamlNode root = yaml("[010, +1.5, .5, 5., 1e3, \u22122, '3', -0]");
  std::vector<double> values;
  for (const YamlNode& item : root.items()) values.push_back(item.number());
  EXPECT_THAT(values, testing::ElementsAre(10, 1.5, 0.5, 5, 1000, -2, 3, 0));
  EXPECT_FALSE(std::signbit(values.back()));
  EXPECT_EQ(root.items()[4].integer(1, 1000), 1000);
  EXPECT_EQ(parse_number(".inf"), INFINITY);
  EXPECT_EQ(parse_number("Inf"), INFINITY);
  for (const char* text : {"", "-", "nan", ".nan", "0x10", "1_000", "1e", "--1", "1 2", "1e999"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Yaml, DecimalCommasAreRefusedWhereverTheyStand) {
  EXPECT_THAT(support::refusal([] { return yaml("xi: 0,03").at("xi").number(); }),
              HasSubstr("decimal point"));
  for (const char* text : {"{xi: 0,03, nu: 1}", "{xi: 5,9}", "[0,5, 3,0]", "[0,05]", "[1, 2,5]",
                           "{count: 1,000}", "[0,05, 0.1]"}) {
    EXPECT_THAT(yaml_refusal(text), HasSubstr("a comma inside a number")) << text;
  }
  EXPECT_EQ(yaml("[1,2,3]").items().size(), 3);
  EXPECT_EQ(yaml("[0,0.5,1, 2]").items().size(), 4);
  EXPECT_EQ(yaml("{a: 1,2: 3}").entries().size(), 2);
}

TEST(Yaml, AnErrorShowsItsLineWithACaret) {
  EXPECT_EQ(support::refusal([] { return yaml("# c\n{\u03A9: 1, b: x}").at("b").number(); }),
            "f.yaml:2:11: 'b' must be a number, not 'x'\n"
            "  | {\u03A9: 1, b: x}\n"
            "  |           ^");
}

TEST(Yaml, TheCaretFindsACharacterInAnyStyleOfScalar) {
  const auto place_of_y = [](const std::string& text) {
    const YamlNode node = yaml(text).at("v");
    return support::refusal([&] { node.fail_within(node.scalar.find('y'), ""); });
  };
  EXPECT_THAT(place_of_y("v: x + y"), StartsWith("f.yaml:1:8:"));
  EXPECT_THAT(place_of_y("v: \"x + y\""), StartsWith("f.yaml:1:9:"));
  EXPECT_THAT(place_of_y("v: x +\n    y"), StartsWith("f.yaml:2:5:"));
  EXPECT_THAT(place_of_y("v: >  # x + y\n  x\n  + y"), StartsWith("f.yaml:3:5:"));
}

TEST(Yaml, RefusesWhatWouldBeDroppedSilently) {
  EXPECT_THAT(yaml_refusal("a: 1\nb: 2\na: 3"),
              StartsWith("f.yaml:3:1: the key 'a' is given twice"));
  EXPECT_THAT(yaml_refusal("a: 1\n---\nb: 2"), HasSubstr("second document"));
  EXPECT_THAT(yaml_refusal("a: !x + y"), HasSubstr("'!'"));
  EXPECT_THAT(yaml_refusal("a: \"x\\0y\""), HasSubstr("control code"));
  EXPECT_THAT(yaml_refusal("a:\n\tb: 1"), HasSubstr("tab"));
  EXPECT_THAT(yaml_refusal(","), HasSubstr("not valid YAML"));
  EXPECT_EQ(yaml("---\na: 1\n...\n---\n").at("a").number(), 1);
}

TEST(Yaml, CommonSlipsAreNamed) {
  EXPECT_THAT(yaml_refusal("```yaml\na: 1\n```"), HasSubstr("code fence"));
  EXPECT_THAT(yaml_refusal("a: {b: [1, 2}"), HasSubstr("does not match"));
  EXPECT_THAT(yaml_refusal("a: {b: [1, 2]\nc: 1"), HasSubstr("closing bracket is missing"));
  EXPECT_THAT(yaml_refusal("{v: max(x, 0) + cos(t)}"), HasSubstr("in quotes"));
  EXPECT_THAT(support::refusal([] { return yaml("[1; 2]").items()[0].number(); }),
              HasSubstr("commas between values"));
}

TEST(Yaml, AliasesAndMergesAreExpanded) {
  const YamlNode root = yaml("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}\nc: *a");
  EXPECT_EQ(format_yaml(root), "a: {x: 1, y: 2}\nb: {y: 3, x: 1}\nc: {x: 1, y: 2}\n");
}

TEST(Yaml, LimitsHold) {
  std::string laughs = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 60; ++i) {
    const std::string before = std::to_string(i - 1);
    laughs += "a" + std::to_string(i) + ": &a" + std::to_string(i);
    laughs.append(" [*a").append(before).append(", *a").append(before).append("]\n");
  }
  EXPECT_THAT(yaml_refusal(laughs), HasSubstr("limit of 200000"));
  EXPECT_THAT(yaml_refusal("a: &a [*a]"), HasSubstr("its own anchor"));
  EXPECT_THAT(yaml_refusal(std::string(17, '[') + std::string(17, ']')), HasSubstr("16 levels"));
  EXPECT_EQ(yaml_refusal(std::string(16, '[') + std::string(16, ']')), "(accepted)");
  EXPECT_THAT(yaml_refusal(std::string(kMaxYamlBytes, '[')), HasSubstr("limit of 200000"));
}

TEST(Yaml, AnyTextSurvivesFormatting) {
  const std::vector<std::string> pieces{"a", "1",  " ",    "-",  ":",      "#",  ",",
                                        "[", "}",  "\"",   "'",  "*",      "\\", "&",
                                        "~", "\t", "null", "<<", "\u03A9", "."};
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text;
    for (auto count = 1 + random() % 4; count > 0; --count)
      text += pieces[random() % pieces.size()];
    const std::string written = format_yaml(
        yaml_map("", {yaml_scalar(text, text + "\n"), yaml_map("m", {yaml_scalar(text, text)})}));
    const YamlNode read = yaml(written);
    ASSERT_EQ(read.at(text).text(), text + "\n") << written;
    ASSERT_EQ(read.at("m").at(text).text(), text) << written;
  }
}

}  // namespace
}  // namespace graze::formats
