#include "tests/fuzz/readers.hpp"

#include "clrip/solve.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "engine/files/benchmarks/lrp_formats.hpp"
#include "engine/files/benchmarks/vrplib.hpp"
#include "engine/files/benchmarks/vrplib_solution.hpp"
#include "engine/files/distances/distance_matrix.hpp"
#include "engine/files/distances/osrm.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_format.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/review.hpp"
#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/files/sites/geojson.hpp"
#include "engine/files/sites/sheet_choice.hpp"
#include "engine/files/sites/site_table.hpp"
#include "engine/files/sites/sites.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/files/tables/table_files.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/term_floors.hpp"
#include "engine/model/validation.hpp"
#include "experiments/spec/plan.hpp"
#include "experiments/tune/tuning_spec.hpp"
#include "tests/support/workbooks.hpp"

namespace clrip::test {
namespace {

const Location file("input");
const std::filesystem::path no_folder = "/nonexistent";
const Instance small{"", {}, {{"D", {0, 0}, 1}}, {{"A", {1, 2}, 3}, {"B", {4, 5}, 6}}};

/// Such an input could send the reader to the machine's own files.
bool may_name_a_path(const std::string& text) {
  return text.find_first_of("/~\\") != std::string::npos;
}

/// What was accepted must survive the store, and be solved and priced.
void use(const Instance& instance) {
  if (find_flaw(instance)) return;
  const std::string yaml = instance_to_yaml(instance);
  try {
    if (instance_to_yaml(instance_from(parse_yaml(yaml, file))) != yaml)
      throw InputError("it differs");
  } catch (const InputError& error) {
    throw std::logic_error(yaml + "does not read back: " + error.what());
  }
  if (instance.retailers.size() >= 20) return;
  if (!find_unsupported(find_algorithm("hm", {}), instance) && suits_heuristics(instance)) {
    solve(instance, {"hm"});
    return;
  }
  try {
    solve(instance, {"lns", 1, {{"iterations", "50"}}});
  } catch (const SearchGaveUp&) {
    return;  // Checking an instance does not prove that it has one.
  }
}

void read_instance_yaml(const std::string& bytes) {
  const std::string text = decode_text(bytes, file);
  if (!may_name_a_path(text)) use(instance_from(parse_yaml(text, file), no_folder));
}

void read_json(const std::string& bytes) {
  const Node document = parse_json(decode_text(bytes, file), file);
  if (document.find("customers") != nullptr) return use(schneider_from(document));
  static_cast<void>(
      find_misstated_cost(document, evaluate(small, solution_from(document, small)).cost.total()));
}

void read_dat(const std::string& bytes) {
  const std::string text = decode_text(bytes, file);
  if (is_vrplib_solution(text)) {
    static_cast<void>(evaluate(small, solution_from(parse_solution(text, file, small), small)));
    return;
  }
  const InstanceFormat format = format_of(text, "input.dat");
  Reading reading;
  use(format == InstanceFormat::vrplib    ? parse_vrplib(text, file, reading)
      : format == InstanceFormat::akca    ? parse_akca(text, file)
      : format == InstanceFormat::cordeau ? parse_cordeau(text, file)
                                          : parse_prodhon(text, file));
}

const TableOptions no_options;

/// A table of any format, with both depots and retailers.
void read_table(const std::string& bytes) {
  std::vector<Sheet> sheets = sheets_in(bytes, "input", "", {});
  if (const std::string* json = json_in(sheets.front()))
    sheets.front() = sheet_of_geojson(parse_json(*json, file), file);
  Reading reading;
  const auto sites = [&](Role role) {
    return read_site_table(sheet_for(role, sheets, no_options), role, bytes.size() % 2 == 0,
                           no_options, reading);
  };
  Instance instance;
  read_sites(sites(Role::depot), sites(Role::retailer), nullptr, no_options, instance);
  instance.model.lead_time_demand.distribution = Distribution::normal;
  apply_coordinate_system({{sheets.front().coordinate_system, file}}, instance, reading);
  review(instance, reading);
  use(instance);
}

/// A change to a packed workbook would only break its checksum, so this packs the XML of the rows.
void read_sheet_xml(const std::string& bytes) {
  read_table(workbook_of({{"Sites", bytes, false, "D2:D4"}},
                         "<si><t>demand</t></si><si><t>1,5</t></si>",
                         bytes.size() % 3 == 0 ? R"(<calcPr fullCalcOnLoad="1"/>)" : ""));
}

void read_matrix(const std::string& bytes) {
  Instance instance = small;
  const Sheet sheet{decode_text(bytes, file), file};
  Reading reading;
  instance.model.metric = Metric::great_circle;
  instance.distances = std::make_shared<const std::vector<double>>(
      json_in(sheet) != nullptr
          ? distances_from_osrm(parse_json(*json_in(sheet), file), file, instance, reading)
          : parse_distances(sheet, instance, false, no_options, reading));
  if (const auto flaw = find_flaw(instance)) throw std::logic_error(*flaw);
  use(instance);
}

void read_plan(const std::string& bytes) {
  Instance instance = small;
  instance.model.fleet = {{"van", std::nullopt, 5}, {"truck"}};
  const StatedPlan plan = plan_in(parse_solution(bytes, file, instance), instance);
  audit(instance, plan.solution, plan.vehicles, plan.names);
}

void read_formula(const std::string& bytes) {
  Instance instance = small;
  instance.model.constants = {{"z", 1.5}};
  instance.model.terms = {
      {"t", bytes.size() % 4 == 0 ? Term::Scope::depot : Term::Scope::route, bytes}};
  if (const auto flaw = find_bad_field(instance)) throw InputError(*flaw);
  static_cast<void>(TermFloors(instance).relaxed(std::vector{1.0}));
  use(instance);
}

void read_spec_yaml(const std::string& bytes) {
  const SpecFile spec{no_folder / "spec.yaml", decode_text(bytes, file)};
  if (may_name_a_path(spec.text)) return;
  const Node document = read_spec(spec).document;
  // Large plans are sound, and would only slow the search.
  if (count_instances(document, no_folder).instances > 20 ||
      Grid::size(document.at("algorithms")) > 200)
    return;
  if (const Node* samples = document.find("samples_for_claims");
      samples != nullptr && samples->number() > 20)
    return;
  if (document.find("tune") != nullptr) {
    static_cast<void>(TuningSpec(spec).training_plan());
  } else {
    decode_study(encode_study(make_plan(spec).study));
  }
}

}  // namespace

const std::map<std::string, void (*)(const std::string&)>& readers() {
  static const std::map<std::string, void (*)(const std::string&)> all = {
      {"instance", read_instance_yaml},
      {"json", read_json},
      {"dat", read_dat},
      {"csv", read_table},
      {"geojson", read_table},
      {"sheet", read_sheet_xml},
      {"matrix", read_matrix},
      {"formula", read_formula},
      {"plan", read_plan},
      {"spec", read_spec_yaml}};
  return all;
}

}  // namespace clrip::test
