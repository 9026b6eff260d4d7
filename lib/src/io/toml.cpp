#include <toml++/toml.h>

#include <algorithm>

#include "internal/fail.hpp"
#include "internal/node.hpp"
#include "internal/text.hpp"
#include "qchan/limits.hpp"

namespace qchan {
namespace {

Node convert(const toml::node& source, std::size_t depth);

/// toml++ sorts keys, so their order comes from their places in the text.
Node::Table convert_table(const toml::table& table, std::size_t depth) {
    std::vector<std::pair<const toml::key*, const toml::node*>> members;
    for (const auto& [key, value] : table) {
        members.emplace_back(&key, &value);
    }
    std::ranges::sort(members, std::less{}, [](const auto& member) { return member.first->source().begin; });
    Node::Table converted;
    for (const auto& [key, value] : members) {
        converted.push_back({std::string(key->str()), convert(*value, depth + 1)});
    }
    return converted;
}

Node convert(const toml::node& source, std::size_t depth) {
    Node node{.line = source.source().begin.line};
    if (depth > limits::nesting) {
        fail("line {}: values are nested deeper than the limit of {}", node.line, limits::nesting);
    }
    if (const auto* table = source.as_table()) {
        node.value = convert_table(*table, depth);
    } else if (const auto* array = source.as_array()) {
        Node::List list;
        for (const toml::node& item : *array) {
            list.push_back(convert(item, depth + 1));
        }
        node.value = std::move(list);
    } else if (const auto* text = source.as_string()) {
        node.value = text->get();
    } else if (const auto* integer = source.as_integer()) {
        node.value = integer->get();
    } else if (const auto* real = source.as_floating_point()) {
        node.value = real->get();
    } else if (const auto* boolean = source.as_boolean()) {
        node.value = boolean->get();
    } else {
        fail("line {}: a date or time has no meaning here; put text in quotes", node.line);
    }
    return node;
}

}  // namespace

Node parse_toml(std::string_view text) {
    try {
        return convert(toml::parse(text), 0);
    } catch (const toml::parse_error& error) {
        // Only a text that fails is changed, so that a title keeps its dashes.
        if (const std::string plain = plain_punctuation(std::string(text)); plain != text) {
            return parse_toml(plain);
        }
        fail("line {}: not valid TOML: {}", error.source().begin.line, error.description());
    }
}

}  // namespace qchan
