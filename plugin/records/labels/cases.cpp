#include "plugin/records/labels/cases.h"

#include <algorithm>

namespace ptolemy::plugin {
namespace {

/// From "ou=os/ēs ios=is": the first ending that fits counts, and of its nominatives the first is the
/// commonest.
std::vector<std::pair<QString, QStringList>> endingsIn(const char* list) {
    std::vector<std::pair<QString, QStringList>> endings;
    for (const QString& rule : QString::fromUtf8(list).split(' '))
        endings.emplace_back(rule.section('=', 0, 0), rule.section('=', 1).split('/'));
    return endings;
}

} // namespace

void Cases::learn(const QString& name) {
    forms_ << name;
    if (name.endsWith(QStringLiteral("ēn")))
        forms_ << name.chopped(1) + 's';
}

bool Cases::knows(const QString& word) const {
    return std::ranges::any_of(forms_, [&](const QString& form) { return form.section(' ', 0, 0) == word; });
}

QString Cases::nominative(const QString& name, const Endings& endings) const {
    if (name.contains(' '))
        return nominative(name.section(' ', 0, 0), endings) + ' ' + nominative(name.section(' ', 1), endings);
    for (const auto& [ending, nominatives] : endings) {
        if (!name.endsWith(ending) || name.size() < ending.size())
            continue;
        const QString stem = name.chopped(ending.size());
        for (const QString& own : nominatives)
            if (forms_.contains(stem + own))
                return stem + own;
        return stem + nominatives.first();
    }
    return name;
}

QString Cases::ofRiver(const QString& name, bool latin) const {
    static const Endings greek = endingsIn(
        "ratou=ratēs nitou=nitēs bitou=bitēs kitou=kitēs ritou=ritēs enous=enēs monos=mōn podos=pous "
        "ountos=ous ontou=ontēs artou=artēs aktou=aktēs aspou=aspēs raxou=raxēs Megalou=Megas ōdous=ōdēs "
        "ou=os/ēs ios=is idos=is idi=is ōnos=ōn ōna=ōn ontos=ōn antos=as entos=eis ados=as akos=ax uos=us "
        "yos=ys "
        "aros=ar eiros=eir ēnos=ēn ō=os on=os ēn=ēs ē=ēs in=is an=as ha=ha elta=elta a=as");
    static const Endings ofLatin = endingsIn("ae=a i=us");
    return nominative(name, latin ? ofLatin : greek);
}

QString Cases::ofMountain(const QString& name) const {
    static const Endings endings =
        endingsIn("iou=ion/ios itou=itēs ou=os/on/ēs eōn=eis ōn=a ēs=ē akos=ax uos=us yos=ys");
    return nominative(name, endings);
}

QString Cases::ofPlace(const QString& name) const {
    static const Endings endings = endingsIn(
        "itou=itēs ratou=ratēs ratē=ratēs ou=os ō=os/on ēs=ē ias=ia ras=ra adas=adai an=a/as/an ēn=ē/ēs "
        "in=is on=on/os idi=is idos=is eōs=is");
    return nominative(name, endings);
}

QString Cases::ofPhrase(const QString& words) const {
    struct Declension {
        Endings nouns;
        Endings names;
    };
    // The accusative, the genitive, and a neuter's genitive. A name in another case is that of an owner.
    static const std::vector<Declension> declensions = {
        {endingsIn("nēson=nēsos chersonēson=chersonēsos kolpon=kolpos limnēn=limnē thalassan=thalassa "
                   "akran=akra polin=polis limena=limēn nēsous=nēsoi bōmous=bōmoi limnas=limnai pylas=pylai"),
         endingsIn("an=a/as ēn=ē/ēs in=is on=os idas=ides")},
        {endingsIn("nēsou=nēsos kolpou=kolpos limnēs=limnē thalassēs=thalassa poleōs=polis limenos=limēn "
                   "nēsōn=nēsoi bōmōn=bōmoi limnōn=limnai pylōn=pylai"),
         endingsIn("Megalou=Megas ou=os ēs=ē as=a idos=is")},
        {endingsIn("akrōtēriou=akrōtērion akrou=akron"), endingsIn("Megalou=Mega ou=on")}};
    // In a longer phrase, the noun may depend on another.
    QStringList parts = words.split(' ');
    for (int noun = 0; noun < 2 && parts.size() == 2; ++noun)
        for (const auto& [nouns, names] : declensions)
            for (const auto& [form, nominatives] : nouns)
                if (parts[noun].toLower() == form) {
                    parts[noun] = parts[noun].front() + nominatives.first().mid(1);
                    parts[1 - noun] = nominative(parts[1 - noun], names);
                    return parts.join(' ');
                }
    return words;
}

} // namespace ptolemy::plugin
