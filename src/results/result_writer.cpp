#include "results/result_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "formats/binary_file.hpp"
#include "formats/table_writer.hpp"
#include "model/stops.hpp"

namespace graze::results {

using study::Study;

namespace {

/// The column that `field` gives over `items`.
template <class Items, class Field>
auto gather(const Items& items, Field field) {
  std::vector<std::remove_cvref_t<std::invoke_result_t<Field, decltype(items[0])>>> column;
  column.reserve(items.size());
  for (const auto& item : items) column.push_back(std::invoke(field, item));
  return column;
}

/// The columns of `studies` that describe one of the roles vary, loci and cusp_loci.
struct RoleColumns {
  std::string role;
  std::vector<std::int32_t> parameter = {};
  std::vector<double> low = {};
  std::vector<double> high = {};
  std::vector<std::string> name = {};

  void add(const std::optional<study::Window>& window, const std::string& given_name) {
    parameter.push_back(window ? window->parameter : -1);
    low.push_back(window ? window->low : NAN);
    high.push_back(window ? window->high : NAN);
    name.push_back(given_name);
  }
  void add_to(formats::TableView& table) const {
    table.columns.insert(
        table.columns.end(),
        {{role, parameter}, {role + "_low", low}, {role + "_high", high}, {role + "_name", name}});
  }
};

config::RoleNames own_names(const Study& study) {
  const auto name_of = [&](const auto& role) {
    return study.model->parameters.at(role.parameter).name;
  };
  return {name_of(study.vary), gather(study.sections, name_of),
          study.loci ? name_of(*study.loci) : "", study.cusp_loci ? name_of(*study.cusp_loci) : ""};
}

void write_studies(formats::TableWriter& file, std::span<const Study> studies,
                   const std::vector<config::RoleNames>& role_names,
                   const formats::ColumnAxis& parameter) {
  RoleColumns vary{"vary"};
  RoleColumns loci{"loci"};
  RoleColumns cusp_loci{"cusp_loci"};
  std::vector<double> parameters;
  std::vector<std::int32_t> section_axis(studies.size() * parameter.size, -1);
  std::vector<std::string> section_names;
  for (std::size_t row = 0; row < studies.size(); ++row) {
    const Study& study = studies[row];
    const config::RoleNames names = role_names.empty() ? own_names(study) : role_names.at(row);
    vary.add(study.vary, names.vary);
    loci.add(study.loci, names.loci);
    cusp_loci.add(study.cusp_loci, names.cusp_loci);
    parameters.insert(parameters.end(), study.parameters.begin(), study.parameters.end());
    section_names.push_back(fmt::format("{}", fmt::join(names.sections, " ")));
    for (int axis = 0; axis < std::ssize(study.sections); ++axis) {
      section_axis[row * parameter.size + study.sections[axis].parameter] = axis;
    }
  }
  const auto name = gather(studies, &Study::name);
  const auto tolerance = gather(studies, &Study::tolerance);
  const auto switch_depth = gather(studies, &Study::switch_depth);
  const auto robustness = gather(studies, [](const Study& study) {
    return study.robustness ? study.robustness->tolerance : NAN;
  });
  const auto title = gather(studies, &Study::title);
  const auto description = gather(studies, &Study::description);
  const auto peaks = gather(studies, [](const Study& study) {
    return study.peaks ? study.output_name(*study.peaks) : "";
  });
  formats::TableView table{"studies",
                           std::ssize(studies),
                           {{"name", name},
                            {"parameters", parameters, parameter},
                            {"section_axis", section_axis, parameter},
                            {"section_names", section_names},
                            {"tolerance", tolerance},
                            {"robustness_tolerance", robustness},
                            {"switch_depth", switch_depth},
                            {"title", title},
                            {"description", description},
                            {"peaks", peaks}}};
  for (const RoleColumns* role : {&vary, &loci, &cusp_loci}) role->add_to(table);
  file.write(table);
}

struct SectionRows {
  explicit SectionRows(const model::Model& model) : stop_count(2 * model.switches.size()) {}

  std::size_t stop_count;
  std::vector<double> stops;
  std::vector<std::int32_t> study;
  std::vector<std::int64_t> section;
  std::vector<double> parameters;

  void add(const Study& of, int row, std::int64_t index) {
    std::vector<double> values = of.section_parameters(index);
    values[of.vary.parameter] = NAN;
    study.push_back(row);
    section.push_back(index);
    append(parameters, values);
    append(stops, model::stop_positions(*of.model, values));
  }
  [[nodiscard]] formats::TableView table(std::int64_t rows,
                                         const formats::ColumnAxis& parameter) const {
    Columns columns = {
        {"study", study}, {"section", section}, {"parameters", parameters, parameter}};
    if (stop_count > 0) columns.push_back({"stops", stops, {"switch", stop_count}});
    return {"sections", rows, columns};
  }
};

std::int64_t count_sections(std::span<const Study> studies) {
  std::int64_t count = 0;
  for (const Study& study : studies) count += study.section_count();
  return count;
}

void write_table(const formats::PagedFile& file, formats::PageWriter& writer,
                 const formats::TableView& table, std::int64_t first_row) {
  if (table.rows == 0) return;
  for (const formats::ColumnView& column : table.columns) {
    if (column.row_bytes() == 0) continue;
    const std::string name = table.name + "/" + column.name;
    const auto place = std::ranges::find(file.columns, name, &formats::NamedRange::name);
    const auto bytes =
        std::visit([](auto values) -> std::span<const std::byte> { return std::as_bytes(values); },
                   column.values);
    if (place == file.columns.end() || std::ssize(bytes) != table.rows * column.row_bytes())
      throw std::logic_error(name + " does not fit its place in the result");
    writer.write(place->bytes.first + first_row * column.row_bytes(),
                 {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
}

void write_derived(formats::TableWriter& file, std::span<const Study> studies,
                   std::vector<DerivedColumn> derived) {
  std::vector<std::uint8_t> is_output(derived.size());
  std::vector<double> wrap(derived.size());
  for (const model::Output& output : distinct_outputs(studies)) {
    derived.push_back({output.name, "", output.text, {}});
    is_output.push_back(1);
    wrap.push_back(output.wrap);
  }
  file.write({"derived",
              std::ssize(derived),
              {{"name", gather(derived, &DerivedColumn::name)},
               {"unit", gather(derived, &DerivedColumn::unit)},
               {"description", gather(derived, &DerivedColumn::description)},
               {"output", is_output},
               {"wrap", wrap}}});
}

void write_lists(formats::TableWriter& file, const model::Model& model, const ResultPlan& plan) {
  file.write({"aliases",
              std::ssize(model.aliases),
              {{"name", gather(model.aliases, &model::Alias::name)},
               {"parameter", gather(model.aliases, &model::Alias::parameter)},
               {"divisor", gather(model.aliases, &model::Alias::divisor)}}});
  file.write({"doubts",
              std::ssize(plan.doubts),
              {{"study", gather(plan.doubts, &study::Doubt::study)},
               {"message", gather(plan.doubts, &study::Doubt::message)}}});
  file.write(
      {"notes",
       std::ssize(plan.notes),
       {{"study", gather(plan.notes, &study::Note::study)},
        {"item", gather(plan.notes, [](const auto& note) { return std::uint8_t(note.is_item); })},
        {"text", gather(plan.notes, &study::Note::text)}}});
  file.write({"messages", plan.findings.rows.messages, {{"text", plan.findings.messages}}});
}

void write_extra(formats::TableWriter& file, const ExtraTable& extra) {
  formats::TableView table{"extra/" + extra.name, 0, {}};
  for (const ExtraTable::Column& column : extra.columns) {
    const auto add = [&](const auto& values) {
      table.rows = std::ssize(values);
      table.columns.push_back({column.name, values});
    };
    std::visit(add, column.values);
  }
  file.write(table);
  const auto names = gather(extra.columns, &ExtraTable::Column::name);
  file.set_attribute(table.name, "columns", fmt::format("{}", fmt::join(names, "\n")));
}

void write_attributes(formats::TableWriter& file, const model::Model& model,
                      const ResultSource& source, const ResultPlan& plan) {
  file.set_attribute("/", "format", std::string(kResultFormat));
  file.set_attribute("/", "format_version", kResultVersion);
  file.set_attribute("/", kChecksumsAttribute, 1);
  file.set_attribute("/", "model", model.name);
  file.set_attribute("/", "input_name", source.name);
  file.set_attribute("/", "input_given", source.given);
  file.set_attribute("/", "input_resolved", source.resolved);
  file.set_attribute("/", "hdf5_version",
                     fmt::format("{}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE));
  for (const auto& [name, text] : plan.attributes) file.set_attribute("/", name, text);
}

}  // namespace

formats::PagedFile lay_out_result(const std::filesystem::path& path, std::span<const Study> studies,
                                  const ResultSource& source, const ResultPlan& plan) try {
  const model::Model& model = *studies.front().model;
  const std::vector<std::string> names = parameter_names(model);
  const formats::ColumnAxis parameter{"parameter", names.size(), names};

  formats::TableWriter file(path);
  write_attributes(file, model, source, plan);
  write_studies(file, studies, source.role_names, parameter);
  write_lists(file, model, plan);
  write_derived(file, studies, source.derived);
  file.add_group("extra");
  for (const ExtraTable& extra : source.tables) write_extra(file, extra);

  formats::PagedFile layout{path, 0, {}};
  const auto allocate = [&](const formats::TableView& table) {
    const std::vector<std::int64_t> offsets = file.allocate(table);
    for (std::size_t k = 0; k < offsets.size() && table.rows > 0; ++k) {
      const formats::ColumnView& column = table.columns[k];
      if (column.row_bytes() == 0) continue;
      layout.columns.push_back({table.name + "/" + column.name,
                                {offsets[k], offsets[k] + table.rows * column.row_bytes()}});
    }
  };
  allocate(SectionRows(model).table(count_sections(studies), parameter));
  const RowBlock empty(studies, source.derived, {});
  std::ranges::for_each(empty.tables(plan.findings.rows), allocate);
  file.close();

  formats::BinaryFile closed(path, O_WRONLY);
  layout.size = closed.size();
  closed.reserve(layout.size);
  closed.sync();
  return layout;
} catch (const formats::hdf5::Error& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.what()));
}

void write_rows(const formats::PagedFile& file, formats::PageWriter& writer, const RowBlock& block,
                const RowCounts& first, const RowCounts& rows) {
  const std::vector<formats::TableView> tables = block.tables(rows);
  for (std::size_t k = 0; k < tables.size(); ++k)
    write_table(file, writer, tables[k], first.*RowCounts::kTables.at(k));
}

void write_sections(const formats::PagedFile& file, formats::PageWriter& writer,
                    std::span<const Study> studies, int part, int parts) {
  constexpr std::int64_t kRowsAtOnce = 1 << 14;
  const formats::ColumnAxis parameter{"parameter", studies.front().parameters.size()};
  const std::int64_t total = count_sections(studies);
  std::int64_t next = total * part / parts;
  std::int64_t before = 0;
  for (int k = 0; k < std::ssize(studies); before += studies[k++].section_count()) {
    const std::int64_t end =
        std::min(total * (part + 1) / parts, before + studies[k].section_count());
    while (next < end) {
      const std::int64_t first = next;
      SectionRows rows(*studies[k].model);
      for (; next < std::min(end, first + kRowsAtOnce); ++next)
        rows.add(studies[k], k, next - before);
      write_table(file, writer, rows.table(next - first, parameter), first);
    }
  }
}

}  // namespace graze::results
