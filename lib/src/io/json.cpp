#include <nlohmann/json.hpp>

#include "internal/fail.hpp"
#include "internal/node.hpp"
#include "qchan/limits.hpp"

namespace qchan {
namespace {

/// Builds Nodes from parser events: nlohmann's own tree would drop repeated keys in silence.
class NodeBuilder final : public nlohmann::json_sax<nlohmann::json> {
public:
    Node take() { return std::move(root_); }

    bool null() override { return add({}); }
    bool boolean(bool value) override { return add({value}); }
    bool number_integer(number_integer_t value) override { return add({value}); }
    bool number_unsigned(number_unsigned_t value) override { return add({static_cast<double>(value)}); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add({value}); }
    bool string(string_t& value) override { return add({std::move(value)}); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return open({Node::Table{}}); }
    bool start_array(std::size_t /*size*/) override { return open({Node::List{}}); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        std::get<Node::Table>(open_.back().value).push_back({std::move(name), {}});
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        const std::string_view message = error.what();
        fail("not valid JSON: {:.300}", message.substr(message.find("] ") + 2));
    }

private:
    bool add(Node node) {
        if (open_.empty()) {
            root_ = std::move(node);
        } else if (open_.back().is_list()) {
            std::get<Node::List>(open_.back().value).push_back(std::move(node));
        } else {
            std::get<Node::Table>(open_.back().value).back().node = std::move(node);
        }
        return true;
    }

    bool open(Node container) {
        if (open_.size() >= limits::nesting) {
            fail("the JSON is nested deeper than the limit of {}", limits::nesting);
        }
        open_.push_back(std::move(container));
        return true;
    }

    bool close() {
        Node container = std::move(open_.back());
        open_.pop_back();
        return add(std::move(container));
    }

    std::vector<Node> open_;
    Node root_;
};

}  // namespace

Node parse_json(std::string_view text) {
    NodeBuilder builder;
    nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
    return builder.take();
}

}  // namespace qchan
