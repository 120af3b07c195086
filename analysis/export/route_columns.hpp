#pragma once

#include <map>

#include "analysis/export/frame.hpp"
#include "clrip/solution.hpp"

namespace clrip {

/// Adds the columns that describe a route to a frame, which must outlive this, and fills them.
class RouteColumns {
 public:
  explicit RouteColumns(Frame& frame) : frame_(frame) {}

  /// Adds a row for each route. They are numbered from 1.
  void add(const Instance& instance, const Solution& solution, const Evaluation& evaluation);

 private:
  using Type = FrameColumn::Type;

  void add_terms(const Model& model, const PricedRoute& priced);

  Frame& frame_;
  FrameColumn& route_ = frame_.add("route", Type::whole);
  FrameColumn& depot_ = frame_.add("depot", Type::text);
  FrameColumn& vehicle_ = frame_.add("vehicle", Type::text);
  FrameColumn& stops_ = frame_.add("stops", Type::whole);
  FrameColumn& retailers_ = frame_.add("retailers", Type::list);
  FrameColumn& length_ = frame_.add("length", Type::number);
  FrameColumn& demand_ = frame_.add("demand", Type::number);
  FrameColumn& order_quantity_ = frame_.add("order_quantity", Type::number);
  FrameColumn& reorder_point_ = frame_.add("reorder_point", Type::number);
  FrameColumn& expected_shortage_ = frame_.add("expected_shortage", Type::number);
  FrameColumn& cost_ = frame_.add("cost", Type::number);
  FrameColumn& fill_rate_ = frame_.add("fill_rate", Type::number);
  std::map<std::string, FrameColumn*> terms_;  ///< Each comes with the first route that has it.
};

}  // namespace clrip
