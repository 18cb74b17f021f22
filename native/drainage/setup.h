#pragma once

// A network as lib/drainage lays it out. lib/native/drainage.ts has the same fields and enumerations, in the
// same order. Lengths are in metres, times in seconds and levels above the model's datum.

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/stepping.h"
#include "drainage/calendar.h"
#include "river/table.h"

namespace freshet::drainage {

using river::Table;
using Index = uint32_t;

// One barrel. Its last layer starts at its top, and has no width if it is closed. Its perimeter is that
// which gives it its conveyance at the conduit's roughness.
struct Section {
  std::vector<Layer> layers;

  Table table() const { return Table(layers); }
  double height() const { return layers.back().depth; }
};

struct Node {
  double invert = 0;
  double rim = 0;
  double spill = 0;       // above this level water is lost; infinite if it ponds
  double leastArea = 0;   // in plan, with the water surface of its conduits, up to their highest crown
  double shaftArea = 0;   // above that
  double pondedArea = 0;  // above the rim
  // Above `crown` its level follows the head in its pipes with this delay, in seconds.
  double lag = 0, crown = 0;
  std::optional<Index> storage;  // a section whose width is the plan area, up to the rim
};

// A node whose level is given. Below that its links fall freely.
struct Outfall {
  Index node = 0;
  std::optional<Index> level;  // a signal
  Account* account = nullptr;
};

// What sets the depth at an end of a conduit when the node's water is lower.
enum class Brink : uint8_t { None, Critical, Normal };

struct End {
  Index node = 0;
  double invert = 0;
  double loss = 0;  // velocity heads
  Brink brink = Brink::None;
  double slotTop = 0;
};

// How a conduit resists when it is full.
enum class PressureLaw : uint8_t { Manning, HazenWilliams, Colebrook };

struct Passage {
  bool forward = true, backward = true;
};

struct Conduit {
  Index link = 0;
  std::array<End, 2> ends;
  Passage passes;
  Index section = 0;
  double barrels = 1;
  double length = 0;
  double manning = 0;
  double loss = 0;  // along it
  double most = 0;  // m³/s
  // Where it falls off its lower end, it stores water as if that had at least this share of the upper depth.
  double brinkShare = 0;
  std::optional<Index> slot;  // a section in which it goes on storing water above its top
  PressureLaw pressureLaw = PressureLaw::Manning;
  double pressureRoughness = 0;
  std::optional<Series> inletControl;  // the most that a barrel takes in, by the depth at its higher end
};

enum class Device : uint8_t {
  SideOrifice,
  BottomOrifice,
  Weir,
  SideWeir,
  Road,
  OutletByDepth,
  OutletByHead,
  PumpByDepth,
  PumpByLift,
  PumpBySpeed,  // by lift, and its setting is a speed
};

// A link that has no length and holds no water.
struct Regulator {
  Index link = 0;
  Index from = 0, to = 0;
  Passage passes;
  Device device = Device::Weir;
  bool hasFlap = false;  // which costs head
  bool isRound = false;
  bool surcharges = true;  // a weir, above its top
  double sill = 0;
  double height = 0;
  double width = 0;
  double sideSlope = 0;
  double coefficient = 0;
  double endCoefficient = 0;  // of the sloping ends of a weir
  double contractions = 0;
  double exponent = 0;                   // of an outlet without a curve
  std::optional<Series> curve;           // a discharge, or a weir's coefficient, by head
  double travel = 0;                     // seconds from shut to open
  double startDepth = 0, stopDepth = 0;  // of a pump; zero for none
};

struct Inflow {
  Index node = 0;
  Index signal = 0;
  double scale = 1;
};

// A water surface that loses water to the ground and the air.
struct Leak {
  Index node = 0;
  Index section = 0;
  double invert = 0;
  double length = 0;
  double seepage = 0;      // m/s
  double evaporating = 0;  // a share of the potential
};

enum class SoilLaw : uint8_t { None, Horton, ModifiedHorton, GreenAmpt, ModifiedGreenAmpt, CurveNumber };

struct Soil {
  SoilLaw law = SoilLaw::None;
  double firstRate = 0, lastRate = 0, decay = 0;  // Horton; `lastRate` is also Green and Ampt's conductivity
  double capacity = 0;                            // the most that it takes; zero for no limit
  double suction = 0, deficit = 0;
  double dryingTime = 0;
};

// A plane that drains as a non-linear reservoir: q = conveyance × (depth − hollows)^(5/3), in m/s.
struct Plane {
  double area = 0;
  double conveyance = 0;  // infinite if it drains at once
  double hollows = 0;
  double diverted = 0;  // the share of its runoff that runs onto another plane of the catchment
};

struct Catchment {
  // Paved without hollows, paved with them, and pervious.
  std::array<Plane, 3> planes;
  Soil soil;
  Index rain = 0;                        // a signal, in m/s
  std::optional<Index> node, catchment;  // where it drains to
};

enum class Measure : uint8_t {
  Constant,
  NodeLevel,
  NodeDepth,
  NodeVolume,
  NodeInflow,
  Discharge,
  LinkDepth,
  Velocity,
  Setting,
  TimeOpen,
  TimeClosed,
  Time,
  Clock,
  Date,
  Weekday,
  Month,
  DayOfYear,
  Rain,       // of the signal `index`, now
  RainDepth,  // of the same, in the last `value` seconds
};

struct Operand {
  Measure measure = Measure::Constant;
  Index index = 0;
  double value = 0;
};

enum class Relation : uint8_t { Equal, Unequal, Below, AtMost, Above, AtLeast };

struct Condition {
  Operand left, right;
  Relation relation = Relation::Equal;
  bool isAlternative = false;  // joined to the one before by "or", which binds before "and"
};

struct Action {
  struct Pid {
    double gain, integralTime, derivativeTime;
    std::span<double> errors;  // the last two
  };

  Index link = 0;
  double setting = 0;
  std::optional<Series> curve;  // by the value that the rule looked at last
  std::optional<Index> signal;
  std::optional<Pid> pid;
};

struct Rule {
  std::vector<Condition> conditions;
  std::vector<Action> then, otherwise;
  double priority = 0;
};

// How much of the convective acceleration counts.
enum class Inertia : uint8_t { Damped, Full, Local };

// These are in the caller's memory. With the clock and the accounts they are all the state there is.
struct NodeStates {
  std::span<double> level;
  std::span<double> volume;  // NaN at the start, for that of the level
  std::span<double> rise;    // m/s, in the last step
  std::span<double> inflow, overflow;
  std::span<double> maxLevel, maxLevelAt, flooded, floodedFor, captured, unsettled;
};

struct LinkStates {
  std::span<double> discharge, setting, target, switchedAt;
  std::span<double> volume;
  std::span<double> depth, area;  // in the middle of a conduit
  std::span<double> brinkDepth;   // where it falls freely, else zero
  std::span<double> froude;
  std::span<double> peak, peakAt, maxDepth, maxVelocity, passed;
};

struct SoilState {
  double taken, wetted, rained, room, lastRate, dryFor;
};

// Its runoff is known one step of the catchments ahead.
struct CatchmentState {
  std::array<double, 3> depth, runOn;
  SoilState soil;
  double rateBefore, rateAfter;  // m³/s at the ends of that step
  double volume, pending;        // that runs off in it, and that the network has yet to get
  double total, peak;
};

struct RunoffClock {
  double from, to;
};

struct Setup {
  std::vector<Section> sections;
  std::vector<Signal> signals;
  std::vector<Node> nodes;
  std::vector<Outfall> outfalls;
  std::vector<Conduit> conduits;
  std::vector<Regulator> regulators;
  std::vector<Inflow> inflows;
  std::vector<Leak> leaks;
  std::vector<Catchment> catchments;
  std::vector<Rule> rules;
  Calendar calendar;
  std::optional<Index> evaporation;  // a signal, in m/s
  bool evaporatesInRain = true;
  Inertia inertia = Inertia::Damped;
  double longestStep = 0;
  double tolerance = 0;  // of a level's error in one step
  double ruleStep = 0;   // zero for every step
  double peaksFrom = 0;  // the time from which the greatest values count

  Clock* clock = nullptr;
  RunoffClock* runoffClock = nullptr;
  NodeStates node;
  LinkStates link;
  std::span<CatchmentState> catchment;
  Account* gain = nullptr;  // rain is added, infiltration and seepage are taken
  Account* inflowAccount = nullptr;
  Account* floodingAccount = nullptr;
  Account* evaporationAccount = nullptr;
};

}  // namespace freshet::drainage
