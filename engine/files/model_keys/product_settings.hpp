#pragma once

// Converts between the keys under `model.products` and Model::products.

#include "clrip/instance.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// The keys of one product.
std::span<const SettingSpec> product_settings();

/// Whether the dotted key is `products`, or lies below it.
bool is_product_key(std::string_view key);

/// The products that the assignments declare, in order, even if a later one takes them away.
std::vector<std::string> products_named_in(const Assignments& assignments);

/// Applies those of the assignments, in order, as `apply_fleet` does. The retailers' demands
/// follow: nobody buys a new product yet, and without any products each retailer keeps its total
/// volume. Throws a located InputError.
void apply_products(const Assignments& assignments, Instance& instance);

/// As `describe_model` has them.
Settings::Values describe_products(const Model& model);

/// The lines under `model` in an instance file; none without products.
std::string products_to_yaml(const Model& model);

}  // namespace clrip
