#include "internal/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>

#include "internal/fail.hpp"

namespace qchan {
namespace {

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        fail("this system cannot read the {} encoding", encoding);
    }
    std::string text;
    std::array<char, 16384> piece{};
    char* input = const_cast<char*>(bytes.data());  // iconv does not write to it
    std::size_t input_left = bytes.size();
    bool valid = true;
    while (valid && input_left > 0) {
        char* output = piece.data();
        std::size_t output_left = piece.size();
        valid =
            iconv(converter, &input, &input_left, &output, &output_left) != std::size_t(-1) || errno == E2BIG;
        text.append(piece.data(), output);
    }
    iconv_close(converter);
    return valid ? std::optional(std::move(text)) : std::nullopt;
}

/// By its byte-order mark, or by the zero half of a first ASCII character.
const char* utf16_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return nullptr;
}

bool is_ascii(std::string_view bytes) {
    return (std::reduce(bytes.begin(), bytes.end(), char{0}, std::bit_or<char>{}) & 0x80) == 0;
}

std::size_t edit_distance(std::string_view first, std::string_view second) {
    std::vector<std::size_t> row(second.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : first) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j < row.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == second[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string decode_text(std::string_view bytes) {
    std::optional<std::string> text;
    if (const char* encoding = utf16_encoding(bytes)) {
        text = to_utf8(bytes, encoding);
    } else if (is_ascii(bytes)) {
        text = bytes;
    } else {
        text = to_utf8(bytes, "UTF-8");
        text = text ? std::move(text) : to_utf8(bytes, "WINDOWS-1252");
    }
    if (!text || text->find('\0') != std::string::npos) {
        fail("this is not text in UTF-8, UTF-16 or Windows-1252");
    }
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    while (text->starts_with(byte_order_mark)) {
        text->erase(0, byte_order_mark.size());
    }
    return replace_all(replace_all(std::move(*text), "\r\n", "\n"), "\r", "\n");
}

std::string plain_punctuation(std::string plain) {
    if (is_ascii(plain)) {
        return plain;
    }
    for (const std::string_view dash : {"\u2212", "\u2013"}) {
        plain = replace_all(std::move(plain), dash, "-");
    }
    for (const std::string_view space : {"\u00A0", "\u2009", "\u202F"}) {
        plain = replace_all(std::move(plain), space, " ");
    }
    return plain;
}

bool starts_as_json(std::string_view text, char opening) {
    for (text = trim(text); text.starts_with("//") && text.find('\n') != std::string_view::npos;) {
        text = trim(text.substr(text.find('\n')));
    }
    return text.starts_with(opening);
}

std::string_view trim(std::string_view text) {
    const auto is_space = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
    while (!text.empty() && is_space(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::string to_lower(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return lower;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t start = 0;
    for (std::size_t found = text.find(from); found != std::string::npos; found = text.find(from, start)) {
        result.append(text, start, found - start).append(to);
        start = found + from.size();
    }
    return start == 0 ? std::move(text) : std::move(result.append(text, start));
}

std::size_t display_width(std::string_view text) {
    return std::ranges::count_if(
        text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; });
}

std::string shortened(std::string_view text, std::size_t characters) {
    if (display_width(text) <= characters) {
        return std::string(text);
    }
    std::size_t end = 0;
    for (std::size_t seen = 0; (seen += display_width(text.substr(end, 1))) < characters;) {
        ++end;
    }
    return std::string(text.substr(0, end)) + "…";
}

std::string printable(std::string_view text) {
    std::string shown;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        const bool is_c1_control =
            byte == 0xC2 && i + 1 < text.size() && static_cast<unsigned char>(text[i + 1]) < 0xA0;
        if (byte < 0x20 || byte == 0x7F || is_c1_control) {
            shown += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[is_c1_control ? ++i : i]));
        } else {
            shown += text[i];
        }
    }
    return shown;
}

std::string quote(std::string_view text) {
    return '"' + printable(replace_all(replace_all(std::string(text), "\\", "\\\\"), "\"", "\\\"")) + '"';
}

std::string excerpt(std::string_view text) {
    std::size_t length = 60;
    if (text.size() <= length) {
        return quote(text);
    }
    while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80) {  // inside a character
        --length;
    }
    return quote(std::string(text.substr(0, length)) + "…");
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string short_list(const std::vector<std::string>& items, std::size_t most) {
    const std::span shown(items.data(), std::min(most, items.size()));
    const std::string rest = items.size() > most ? fmt::format(" and {} more", items.size() - most) : "";
    return fmt::format("{}{}", fmt::join(shown, ", "), rest);
}

std::string suggest(std::string_view word, const std::vector<std::string>& choices) {
    if (choices.empty()) {
        return "; there are none";
    }
    const std::string lower = to_lower(word.substr(0, 100));
    const auto distance = [&](const std::string& choice) { return edit_distance(lower, to_lower(choice)); };
    const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
    if (distance(nearest) <= std::max(lower.size(), nearest.size()) / 2) {
        return fmt::format("; did you mean {}?", quote(nearest));
    }
    return "; the choices are " + short_list(choices, 40);
}

}  // namespace qchan
