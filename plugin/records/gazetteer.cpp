#include "plugin/records/gazetteer.h"

namespace ptolemy::plugin {

bool Gazetteer::named() const {
    return std::ranges::any_of(sites, [](const SiteRecord& site) { return !site.names.isEmpty(); });
}

const SiteRecord* Gazetteer::find(const SiteRecord& decided) const {
    // Most sites are told apart by these quick tests.
    constexpr double nearDegrees = 0.01;
    const QString ending = decided.addressKey().section('/', -1);
    const SiteRecord* found = nullptr;
    for (const SiteRecord& site : sites)
        if ((std::abs(site.position.lat - decided.position.lat) < nearDegrees ||
             (!decided.id.isEmpty() && site.id == decided.id) ||
             (!ending.isEmpty() && site.uri.contains(ending))) &&
            sameSite(site, decided) && (found == nullptr || site.name == decided.name))
            found = &site;
    return found;
}

} // namespace ptolemy::plugin
