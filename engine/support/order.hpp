#pragma once

// Sorting in which ties keep their order, so that it gives the same result with every standard
// library. The work is in one function that is no template, because each new kind of stable_sort
// adds a third of a second to the build.

#include <functional>
#include <span>
#include <vector>

namespace clrip {

/// The positions of the values, from the lowest value up. {5, 3, 5} gives 1, 0, 2.
std::vector<std::size_t> rising_order(std::span<const double> values);

/// Sorts by a number that `key` gives for each item, the lowest first.
template <class Item, class Key>
void sort_rising(std::vector<Item>& items, const Key& key) {
  std::vector<double> keys(items.size());
  for (std::size_t i = 0; i < keys.size(); ++i)
    keys[i] = static_cast<double>(std::invoke(key, items[i]));
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const std::size_t position : rising_order(keys))
    sorted.push_back(std::move(items[position]));
  items.swap(sorted);
}

/// The same with the highest first.
template <class Item, class Key>
void sort_falling(std::vector<Item>& items, const Key& key) {
  sort_rising(items,
              [&](const Item& item) { return -static_cast<double>(std::invoke(key, item)); });
}

}  // namespace clrip
