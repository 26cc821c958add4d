#include "plugin/input/rectified.h"

#include "core/rectify/rectify.h"
#include "core/text/angle.h"
#include "plugin/input/decisions.h"

namespace ptolemy::plugin {

std::vector<RectifiedRow> readRectified(const Monitor& monitor, const Table& table) {
    QHash<QString, int> columns;
    for (const char* name : {"id", "status", "lon_used", "lat_used", "lon_rect", "lat_rect", "dlon", "dlat",
                             "ell_major", "ell_minor", "ell_azim"})
        columns[name] = table.require(name, tr("this algorithm, which takes the main output of Rectify"));
    const int match = table.column("match");
    const int rejected = table.column("rejected");
    const int decision = table.column("decision");
    const int origin = table.column("origin");
    const int probability = table.column("ell_prob");

    std::vector<RectifiedRow> rows;
    forEachRow(monitor, table, [&](const Row& row) {
        if (row.text(columns["status"]) == unlocatedStatus)
            return;
        const auto number = [&](const char* name) {
            try {
                return parseAngle(row.text(columns[name]).toStdString());
            } catch (const Error&) {
                fail(tr("%1 is \"%2\", which is not a number").arg(name, row.text(columns[name])));
            }
        };

        RectifiedRow read{&row,
                          idText(row.values[columns["id"]]),
                          row.text(columns["status"]),
                          row.text(match),
                          {number("lon_used"), number("lat_used")},
                          {number("lon_rect"), number("lat_rect")},
                          {},
                          {number("ell_major"), number("ell_minor"), number("ell_azim")},
                          row.text(probability).isEmpty() ? RectifySettings().probability
                                                          : parseAngle(row.text(probability).toStdString())};
        checkDegrees(read.rectified.lon, read.rectified.lat);
        if (!(read.ellipse.minor > 0 && read.ellipse.major >= read.ellipse.minor && read.probability > 0 &&
              read.probability < 1))
            fail(tr("its ellipse has no size or no probability"));
        if (!row.text(columns["dlon"]).isEmpty())
            read.modern =
                normalised(asModern(plain(read.rectified) - 1.0 / 60 * Pair{number("dlon"), number("dlat")}));
        read.matched = isMatched(row, origin);
        for (const SiteRecord& site : sitesIn(row.text(rejected)))
            read.decisions.push_back({read.id, site, Verdict::Rejected});
        if (const Verdict verdict = verdictIn(row.text(decision)).value_or(Verdict::Open);
            read.modern && verdict != Verdict::Open)
            read.decisions.push_back({read.id, {*read.modern, read.match}, verdict, read.matched});
        rows.push_back(read);
    });
    return rows;
}

} // namespace ptolemy::plugin
