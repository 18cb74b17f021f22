#include "binding/drainage_setup.h"

#include <cstring>

namespace freshet::binding {
namespace {

// Reads the parts of a network in an order in which each can check its references to the earlier ones.
class DrainageReader {
  using Index = drainage::Index;

 public:
  drainage::Setup read(const Argument& given) {
    each(given["sections"], setup_.sections, &DrainageReader::section);
    each(given["signals"], setup_.signals, &DrainageReader::signal);
    each(given["nodes"], setup_.nodes, &DrainageReader::node);
    if (setup_.nodes.empty()) throw given["nodes"].invalid("a node at least");
    isTaken_.resize(given["conduits"].items().size() + given["regulators"].items().size());
    catchments_ = given["catchments"].items().size();
    each(given["outfalls"], setup_.outfalls, &DrainageReader::outfall);
    each(given["conduits"], setup_.conduits, &DrainageReader::conduit);
    each(given["regulators"], setup_.regulators, &DrainageReader::regulator);
    each(given["inflows"], setup_.inflows, &DrainageReader::inflow);
    each(given["leaks"], setup_.leaks, &DrainageReader::leak);
    each(given["catchments"], setup_.catchments, &DrainageReader::catchment);
    each(given["rules"], setup_.rules, &DrainageReader::rule);
    setup_.calendar.start = given["start"].finite();
    setup_.evaporation = optionalIndex(given["evaporation"], setup_.signals.size());
    setup_.evaporatesInRain = given["evaporatesInRain"].boolean();
    setup_.inertia = choiceOf(given["inertia"], drainage::Inertia::Local);
    setup_.longestStep = given["longestStep"].positive();
    setup_.tolerance = given["tolerance"].positive();
    setup_.ruleStep = size(given["ruleStep"]);
    setup_.peaksFrom = size(given["peaksFrom"]);
    readState(given);
    return std::move(setup_);
  }

 private:
  template <class Part, class Read>
  void each(const Argument& list, std::vector<Part>& parts, Read read) {
    for (const Argument& item : list.items()) parts.push_back((this->*read)(item));
  }

  static Index index(const Argument& given, size_t count) {
    return static_cast<Index>(given.integer(0, static_cast<int64_t>(count) - 1));
  }
  static std::optional<Index> optionalIndex(const Argument& given, size_t count) {
    return given.given() ? std::optional(index(given, count)) : std::nullopt;
  }
  static std::optional<Series> optionalSeries(const Argument& given) {
    return given.given() ? std::optional(given.series()) : std::nullopt;
  }
  // Zero if it is left out.
  static double size(const Argument& given) {
    const double value = given.given() ? given.finite() : 0;
    if (value < 0) throw given.invalid("0 or more");
    return value;
  }
  static drainage::Passage passage(const Argument& given) {
    return {given["forward"].boolean(), given["backward"].boolean()};
  }
  Index nodeIn(const Argument& given) const { return index(given, setup_.nodes.size()); }

  Index newLink(const Argument& given, Index from, Index to) {
    const Index link = index(given, isTaken_.size());
    if (isTaken_[link] || from == to) throw given.invalid("a link of its own, between two nodes");
    isTaken_[link] = true;
    return link;
  }

  drainage::Section section(const Argument& given) {
    constexpr size_t kColumns = sizeof(Layer) / sizeof(double);
    const auto values = given.copy<double>();
    const bool isFinite = std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
    if (values.size() < 2 * kColumns || values.size() % kColumns != 0 || !isFinite)
      throw given.invalid("two layers at least");
    std::vector<Layer> layers(values.size() / kColumns);
    std::memcpy(layers.data(), values.data(), values.size() * sizeof(double));
    if (layers[0].depth != 0 || !std::ranges::is_sorted(layers, {}, &Layer::depth))
      throw given.invalid("layers that rise from 0");
    return {std::move(layers)};
  }

  drainage::Signal signal(const Argument& given) {
    return {given["series"].series(), size(given["period"]),
            given["monthly"].given() ? given["monthly"].copy<double>(12) : std::vector<double>()};
  }

  drainage::Node node(const Argument& given) {
    const drainage::Node node{given["invert"].finite(),
                              given["rim"].finite(),
                              given["spill"].number(),
                              given["leastArea"].positive(),
                              given["shaftArea"].positive(),
                              size(given["pondedArea"]),
                              size(given["lag"]),
                              given["crown"].finite(),
                              optionalIndex(given["storage"], setup_.sections.size())};
    if (node.spill < node.invert) throw given["spill"].invalid("a level above the invert");
    return node;
  }

  drainage::Outfall outfall(const Argument& given) {
    return {nodeIn(given["node"]), optionalIndex(given["level"], setup_.signals.size()),
            given["account"].record<Account>()};
  }

  drainage::End end(const Argument& given) const {
    return {nodeIn(given["node"]), given["invert"].finite(), size(given["loss"]),
            choiceOf(given["brink"], drainage::Brink::Normal), given["slotTop"].number()};
  }

  drainage::Conduit conduit(const Argument& given) {
    const std::array ends{end(given["from"]), end(given["to"])};
    return {.link = newLink(given["link"], ends[0].node, ends[1].node),
            .ends = ends,
            .passes = passage(given),
            .section = index(given["section"], setup_.sections.size()),
            .barrels = given["barrels"].positive(),
            .length = given["length"].positive(),
            .manning = given["manning"].positive(),
            .loss = size(given["loss"]),
            .most = given["most"].number(),
            .brinkShare = size(given["brinkShare"]),
            .slot = optionalIndex(given["slot"], setup_.sections.size()),
            .pressureLaw = choiceOf(given["pressureLaw"], drainage::PressureLaw::Colebrook),
            .pressureRoughness = size(given["pressureRoughness"]),
            .inletControl = optionalSeries(given["inletControl"])};
  }

  drainage::Regulator regulator(const Argument& given) {
    const Index from = nodeIn(given["from"]), to = nodeIn(given["to"]);
    const auto flag = [&](const char* key) { return given[key].given() && given[key].boolean(); };
    return {.link = newLink(given["link"], from, to),
            .from = from,
            .to = to,
            .passes = passage(given),
            .device = choiceOf(given["device"], drainage::Device::PumpBySpeed),
            .hasFlap = flag("hasFlap"),
            .isRound = flag("isRound"),
            .surcharges = flag("surcharges"),
            .sill = given["sill"].finite(),
            .height = size(given["height"]),
            .width = size(given["width"]),
            .sideSlope = size(given["sideSlope"]),
            .coefficient = size(given["coefficient"]),
            .endCoefficient = size(given["endCoefficient"]),
            .contractions = size(given["contractions"]),
            .exponent = size(given["exponent"]),
            .curve = optionalSeries(given["curve"]),
            .travel = size(given["travel"]),
            .startDepth = size(given["startDepth"]),
            .stopDepth = size(given["stopDepth"])};
  }

  drainage::Inflow inflow(const Argument& given) {
    return {nodeIn(given["node"]), index(given["signal"], setup_.signals.size()), given["scale"].finite()};
  }

  drainage::Leak leak(const Argument& given) {
    return {nodeIn(given["node"]),    index(given["section"], setup_.sections.size()),
            given["invert"].finite(), size(given["length"]),
            size(given["seepage"]),   size(given["evaporating"])};
  }

  drainage::Catchment catchment(const Argument& given) {
    const Argument soil = given["soil"];
    drainage::Catchment read{
        .planes = {},
        .soil = {choiceOf(soil["law"], drainage::SoilLaw::CurveNumber), size(soil["firstRate"]),
                 size(soil["lastRate"]), size(soil["decay"]), size(soil["capacity"]), size(soil["suction"]),
                 size(soil["deficit"]), size(soil["dryingTime"])},
        .rain = index(given["rain"], setup_.signals.size()),
        .node = optionalIndex(given["node"], setup_.nodes.size()),
        .catchment = optionalIndex(given["catchment"], catchments_)};
    const std::vector<Argument> planes = given["planes"].items();
    if (planes.size() != read.planes.size()) throw given["planes"].invalid("three planes");
    for (size_t p = 0; p < planes.size(); p++)
      read.planes[p] = {size(planes[p]["area"]), planes[p]["conveyance"].number(), size(planes[p]["hollows"]),
                        size(planes[p]["diverted"])};
    return read;
  }

  drainage::Operand operand(const Argument& given) const {
    using drainage::Measure;
    const Measure measure = choiceOf(given["measure"], Measure::RainDepth);
    const size_t count = measure == Measure::Constant     ? 1
                         : measure <= Measure::NodeInflow ? setup_.nodes.size()
                         : measure <= Measure::TimeClosed ? isTaken_.size()
                         : measure >= Measure::Rain       ? setup_.signals.size()
                                                          : 1;
    return {measure, index(given["index"], count), given["value"].finite()};
  }

  drainage::Condition condition(const Argument& given) {
    return {operand(given["left"]), operand(given["right"]),
            choiceOf(given["relation"], drainage::Relation::AtLeast), given["isAlternative"].boolean()};
  }

  drainage::Action action(const Argument& given) {
    drainage::Action read{index(given["link"], isTaken_.size()), given["setting"].number(),
                          optionalSeries(given["curve"]),
                          optionalIndex(given["signal"], setup_.signals.size()), std::nullopt};
    if (const Argument pid = given["pid"]; pid.given())
      read.pid = drainage::Action::Pid{pid["gain"].finite(), pid["integralTime"].finite(),
                                       pid["derivativeTime"].finite(), pid["errors"].view<double>(2)};
    return read;
  }

  drainage::Rule rule(const Argument& given) {
    drainage::Rule read;
    each(given["conditions"], read.conditions, &DrainageReader::condition);
    each(given["actions"], read.then, &DrainageReader::action);
    each(given["otherwise"], read.otherwise, &DrainageReader::action);
    read.priority = given["priority"].finite();
    return read;
  }

  void readState(const Argument& given) {
    const auto node = [&](const char* key) { return given["node"][key].view<double>(setup_.nodes.size()); };
    const auto link = [&](const char* key) { return given["link"][key].view<double>(isTaken_.size()); };
    setup_.node = {node("level"),      node("volume"),   node("rise"),       node("inflow"),
                   node("overflow"),   node("maxLevel"), node("maxLevelAt"), node("flooded"),
                   node("floodedFor"), node("captured"), node("unsettled")};
    setup_.link = {link("discharge"),   link("setting"), link("target"), link("switchedAt"),
                   link("volume"),      link("depth"),   link("area"),   link("brinkDepth"),
                   link("froude"),      link("peak"),    link("peakAt"), link("maxDepth"),
                   link("maxVelocity"), link("passed")};
    constexpr size_t kFields = sizeof(drainage::CatchmentState) / sizeof(double);
    const auto states = given["catchment"].view<double>(kFields * catchments_);
    setup_.catchment = {reinterpret_cast<drainage::CatchmentState*>(states.data()), catchments_};
    setup_.clock = given["clock"].record<Clock>();
    setup_.runoffClock = given["runoffClock"].record<drainage::RunoffClock>();
    setup_.gain = given["gain"].record<Account>();
    setup_.inflowAccount = given["inflowAccount"].record<Account>();
    setup_.floodingAccount = given["floodingAccount"].record<Account>();
    setup_.evaporationAccount = given["evaporationAccount"].record<Account>();
  }

  drainage::Setup setup_;
  std::vector<bool> isTaken_;  // by link
  size_t catchments_ = 0;
};

}  // namespace

drainage::Setup readDrainageSetup(const Argument& given) { return DrainageReader().read(given); }

}  // namespace freshet::binding
