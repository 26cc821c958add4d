#include "plugin/records/text.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/headings.h"
#include "plugin/tables/limits.h"
#include "tests/support/expect.h"

#include <QTextCodec>

using namespace ptolemy::plugin;
using ptolemy::support::expectProperty;
using ptolemy::support::refusal;
using testing::HasSubstr;

namespace {

Table read(const QByteArray& bytes, const QString& encoding = {}) {
    Log silent;
    return readDelimited(silent, bytes, {encoding, "ENCODING"}, {});
}

/// The header and the rows, with | between cells and / between rows.
std::string flat(const Table& table) {
    QStringList rows{table.headings().join('|')};
    for (const Row& row : table.rows)
        rows << QVariant(row.values.toList()).toStringList().join('|');
    return rows.join('/').toStdString();
}

QByteArray encoded(const QString& text, const char* codec, bool mark = false) {
    QTextCodec::ConverterState state(mark ? QTextCodec::DefaultConversion : QTextCodec::IgnoreHeader);
    return QTextCodec::codecForName(codec)->fromUnicode(text.constData(), text.size(), &state);
}

TEST(Delimited, FindsDelimiterAndHeader) {
    for (const char* text : {"id,lon,lat\n1,20,58\n", "id;lon;lat\r\n1;20;58", "id\tlon\tlat\r1\t20\t58\r",
                             "id|lon|lat\n1|20|58\n", "id   lon lat\n 1   20  58\n",
                             "sep=;\nid;lon;lat\n1;20;58\n", "\xEF\xBB\xBFid, lon, lat\n1, 20, 58\n\x1A",
                             "Ptolemy, Book II; a table\n\nid;lon;lat;;\n;;;\n1;20;58;;\n",
                             "\"id\",\"lon\",\"lat\"\n\"1\",\"20\",\"58\"\n",
                             "id,lon,lat\n# checked\n1,20,58\nid,lon,lat\nSource: my notes\n"})
        EXPECT_EQ(flat(read(text)), "id|lon|lat/1|20|58") << text;
    EXPECT_EQ(flat(read("id;lon;lat\n1;20,5;58,25\n")), "id|lon|lat/1|20,5|58,25");
    EXPECT_EQ(flat(read(",Ancient,,Modern\nid,lon,lat,lon,lat\n1,2,3,4,5\n")),
              "id|Ancient lon|Ancient lat|Modern lon|Modern lat/1|2|3|4|5");
}

TEST(Delimited, QuotesSecondsAndLineNumbers) {
    const Table table = read("name,lon,lat\n\"a \"\"b\"\",\nc\",7°26'20\"E,1\n\n\"Nova\" Roma,2\n");
    EXPECT_EQ(flat(table), "name|lon|lat/a \"b\",\nc|7°26'20\"E|1/\"Nova\" Roma|2|");
    EXPECT_EQ(table.rows[1].number, 5);
}

TEST(Delimited, MarksRowsWhoseCellsCannotBeTrusted) {
    Log log;
    const Table table =
        readDelimited(log, "id,lon,lat\n1,20,5,58,5\n\"2,20,58\n3,20,58\n\"4\",1,2\n", {}, {});
    ASSERT_EQ(table.rows.size(), 4U);
    EXPECT_THAT(table.rows[0].problem.toStdString(), HasSubstr("5 cells"));
    EXPECT_THAT(log.cautions().join(' ').toStdString(), HasSubstr("never closed was read as text. Rows: 3"));
    EXPECT_TRUE(table.rows[2].problem.isEmpty());
}

TEST(Delimited, TextIsUnicodeOrInTheEncodingThatIsNamed) {
    const QString greek = QStringLiteral("name,lon,lat\nΒόρειον άκρον,ια,ξα\n");
    for (const auto& [text, codec] :
         {std::pair(QStringLiteral("name,lon,lat\nŁódź,41°,1\n"), "windows-1250"), {greek, "windows-1253"}}) {
        const QByteArray bytes = encoded(text, codec);
        EXPECT_EQ(flat(read(bytes, codec)), flat(read(text.toUtf8()))) << codec;
        EXPECT_THAT(refusal([&] { read(bytes); }),
                    AllOf(HasSubstr("line 2"), HasSubstr("CSV UTF-8"), HasSubstr("ENCODING")));
    }
    for (const char* codec : {"UTF-16LE", "UTF-16BE"})
        EXPECT_EQ(flat(read(encoded(greek, codec, true), "windows-1252")), flat(read(greek.toUtf8())))
            << codec;
    for (const QByteArray& damage :
         {QByteArray("M\xFCller,1,2\n"), QByteArray("M\0ller,1,2\n", 11), QByteArray("M\xCE")})
        EXPECT_THAT(refusal([&] { read(greek.toUtf8() + damage); }), HasSubstr("line 3"));
    EXPECT_THAT(refusal([&] { read("a,b", "Klingon"); }), HasSubstr("Klingon"));
}

TEST(Delimited, ACellMayBeOfAnyLength) {
    const QByteArray cell(200'000, 'x');
    for (const QByteArray& written : {cell, QByteArray('"' + cell + '"')})
        EXPECT_EQ(read("id,wkt,lon\n1," + written + ",2\n").rows.at(0).text(1).size(), cell.size());
}

TEST(Delimited, RefusesWhatIsNoTableOrPastTheLimits) {
    EXPECT_THAT(refusal([] { read(" \n,,\n"); }), HasSubstr("empty"));
    EXPECT_THAT(refusal([] { read("1,20,58\n2,21,59\n"); }), HasSubstr("no header"));
    EXPECT_THAT(refusal([] { read(QByteArray("\x89PNG\0\0\0\rIHDR", 12)); }), HasSubstr("no valid text"));
    EXPECT_THAT(refusal([] { read("id,lon\n" + QByteArray("1,").repeated(2 * mostColumns)); }),
                HasSubstr("columns"));
    EXPECT_THAT(refusal([] { read("id,lon\n" + QByteArray("1,2\n").repeated(mostRows + 2)); }),
                HasSubstr("rows"));
}

TEST(DelimitedProperty, QuotedCellsReadBack) {
    expectProperty([] {
        const auto pieces = *rc::gen::container<std::vector<const char*>>(
            rc::gen::element("a", ",", ";", "\"", "\n", "\t", " ", "Ω", "="));
        QString name = "x";
        for (const char* piece : pieces)
            name += QString::fromUtf8(piece);
        name += 'x';
        const QString delimiter = *rc::gen::element(",", ";", "\t");
        const QString text =
            QStringList{"id", "name", "lon\n1", '"' + QString(name).replace('"', "\"\"") + '"', "2"}.join(
                delimiter);
        RC_ASSERT(flat(read(text.toUtf8())) == "id|name|lon/1|" + name.toStdString() + "|2");
    });
}

TEST(Headings, UsualNamesInFourLanguages) {
    const std::vector<std::pair<Role, QStringList>> cases = {
        {Role::Lon,
         {"LON", "Longitude (°)", "Länge", "geogr. Länge", "Laengengrad", "longitudine", "λ", "X",
          "decimalLongitude", "lon_deg"}},
        {Role::Lat, {"Breite", "Latitude [deg]", "latitudine", "φ", "LatMin"}},
        {Role::Id, {"ID", " No. ", "Nr", "n°", "Numéro", "place_id"}},
        {Role::Name, {"Name", "Ortsname", "Nom", "nome", "Place name", "Ancient name"}},
        {Role::SigmaLon, {"sigma_lon", "SD Lon", "σ λ"}},
        {Role::None, {"source", "dlon", "rotated", "x_factor", "lon/lat", ""}}};
    for (const auto& [role, names] : cases)
        for (const QString& name : names)
            EXPECT_EQ(classifyHeading(name).role, role) << name.toStdString();
    EXPECT_EQ(classifyHeading("Breite (modern)").frame, Frame::Modern);
    EXPECT_EQ(classifyHeading("lon_min").part, Part::Minutes);
    EXPECT_TRUE(namesRecension(classifyHeading(QStringLiteral("Länge Ξ")).label));
}

TEST(Ids, MatchAsTrimmedText) {
    for (const QVariant& id :
         {QVariant(7), QVariant(7.0), QVariant(" 7 "), QVariant("7.0"), QVariant("7,00")})
        EXPECT_EQ(idText(id), "7");
    for (const char* id : {"2.10", "007", "2.03.00", "7.05"})
        EXPECT_EQ(idText(id), id);
}

} // namespace
