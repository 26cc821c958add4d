#pragma once

#include "core/text/names.h"

#include <bitset>

namespace ptolemy {

/// All that the words of a name say that the place is.
class KindSet {
public:
    KindSet() = default;
    KindSet(std::initializer_list<PlaceKind> kinds) {
        for (const PlaceKind kind : kinds)
            add(kind);
    }
    void add(PlaceKind feature) { bits_.set(static_cast<std::size_t>(feature)); }
    bool has(PlaceKind feature) const { return bits_.test(static_cast<std::size_t>(feature)); }
    bool operator==(const KindSet&) const = default;
    bool empty() const { return bits_.none(); }
    bool shares(KindSet other) const { return (bits_ & other.bits_).any(); }

private:
    std::bitset<32> bits_;
};

/// One way to name a place, without words such as "river" or "the" unless it has no others.
struct NameForm {
    std::vector<Stem> words;
    /// Index of the text that it comes from.
    std::size_t source = 0;
    /// Whether it follows a comma, and may only say where the place is: "San Saba, Rome".
    bool aside = false;
    /// What the place lies on or near. It helps to tell namesakes apart, and is never the match.
    std::vector<Stem> reference = {};

    bool operator==(const NameForm& other) const {
        return words == other.words && aside == other.aside && reference == other.reference;
    }
};

struct Names {
    std::vector<NameForm> forms;
    KindSet features;
    /// What the type of the list that it stands in says.
    KindSet listed;
    /// How many of the texts are names, and how many of these differ in more than their spelling.
    int texts = 0;
    int distinct = 0;
};

/// The texts are as wordsIn() takes them. "X, also called Y" and "X/Y" give two forms, Nea polis also gives
/// Neapolis, and Phoros Iouliou also Forum Iulii. Words in brackets only tell the feature. The first text
/// decides it, as a title does.
Names readNames(const std::vector<std::string>& texts);
/// The same for a place in a list of this type, such as "island", which does not repeat the word for each.
Names readListedNames(const std::vector<std::string>& texts, const std::string& type);

/// Where one edition translates a place's name, a place that is called after it gets that translation too:
/// beside Karkhedon, which is Carthage, New Karkhedon is also New Carthage.
void lendTranslations(std::vector<Names>& places);

} // namespace ptolemy
