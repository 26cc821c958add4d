#include "plugin/tables/site_columns.h"

#include "plugin/tables/columns.h"

namespace ptolemy::plugin {

SiteColumns::SiteColumns(const Table& table, Ids ids) {
    static const QMap<QString, QString> gazetteers = {{"pleiades", "https://pleiades.stoa.org/places/"},
                                                      {"pleiades_id", "https://pleiades.stoa.org/places/"},
                                                      {"geonameid", "https://www.geonames.org/"}};
    for (const QString heading : {siteUriColumn, "uri", "url", "link", "id", "@id", "site", "item", "place",
                                  "pleiades", "pleiades_id", "geonameid"})
        if (const int column = table.find(heading); column >= 0) {
            addresses_.emplace_back(column, gazetteers.value(heading));
            id_ = gazetteers.contains(heading) ? column : id_;
        }
    box_ = ids == Ids::OfPlaces ? table.column(siteBoxColumn) : -1;
    if (const int own = table.column(siteIdColumn);
        own >= 0 && (ids == Ids::OfSites || own != findColumn(table, Role::Id)))
        id_ = own;
    else if (id_ < 0 && ids == Ids::OfSites)
        id_ = idColumn(table, {});
}

SiteRecord SiteColumns::of(const Row& row, ModernPoint position, const QString& name) const {
    SiteRecord site{position, name, idText(row.values.value(id_))};
    for (auto address = addresses_.begin(); address != addresses_.end() && site.uri.isEmpty(); ++address)
        if (const QString cell = idText(row.values.value(address->first)); cell.startsWith("http"))
            site.uri = webLink(cell);
        else if (!address->second.isEmpty() && cell.toULongLong() > 0)
            site.uri = address->second + cell;
    site.link = site.uri;
    site.box = boxInCell(row.text(box_));
    return site;
}

CandidateRecord candidateIn(const RowReader& cell) {
    const auto text = [&](const char* column) { return cellText(cell(column)); };
    bool known = false;
    const double probability = text("probability").replace(',', '.').toDouble(&known);
    return {idText(cell("id")),
            {.position = {text("lon").toDouble(), text("lat").toDouble()},
             .name = text("name"),
             .id = idText(cell(siteIdColumn)),
             .uri = text(siteUriColumn),
             .names = text("site_names").split('|', Qt::SkipEmptyParts),
             .link = webLink(text("link").isEmpty() ? text(siteUriColumn) : text("link")),
             .doubted = truthOf(text("site_doubted")).value_or(false),
             .box = boxInCell(text(siteBoxColumn)),
             .course = courseInCell(text(siteLineColumn))},
            text("origin") == "matched",
            onlyIf(known && probability >= 0 && probability <= 1, probability),
            text("evidence"),
            verdictIn(text("decision")).value_or(Verdict::Open)};
}

} // namespace ptolemy::plugin
