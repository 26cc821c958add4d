#pragma once

#include "core/journal/monitor.h"
#include "plugin/records/text.h"

#include <QHash>

namespace ptolemy::plugin {

/// What a job tells its user, kept for the report. By itself it shows nothing.
class Log : public Monitor {
public:
    /// It is cancelled when `outer` is.
    explicit Log(const Monitor* outer = nullptr) : outer_(outer) {}

    void note(const QString& line);
    /// Only for what the user can act on.
    void caution(const QString& line);
    /// Only the report has it.
    void detail(const QString& line) { notes_ << line; }
    /// Nothing if there are no ids. They follow the sentence.
    void cautionOf(const QString& sentence, QStringList ids);
    /// The sentence with its items under their `name`, such as "Rows". Of many it gives the number and the
    /// first, and the report lists them all.
    QString withList(const QString& sentence, const QString& name, const QStringList& items);
    const QStringList& notes() const { return notes_; }
    const QStringList& cautions() const { return cautions_; }

    void decided(const Finding& finding) override;
    void log(const std::string& line) override { note(qs(line)); }
    void warn(const std::string& line) override { caution(qs(line)); }
    bool cancelled() const override { return outer_ != nullptr && outer_->cancelled(); }
    std::string translate(const char* phrase) const override { return tr(phrase).toStdString(); }
    std::string whereAre(const std::vector<std::string>& ids) const override;

    /// The line as a reader should have it, with labels and titles in place of ids and codes.
    QString forReaders(const QString& line) const;

    struct PlaceName {
        QString province;
        QString label;
        QString passage;
    };
    /// By the places' ids, and the provinces' titles by their codes.
    QHash<QString, PlaceName> placeNames;
    QHash<QString, QString> provinceTitles;
    /// Whether the steps of the analysis are left to the report.
    bool brief = false;
    /// A sentence for each input that a filter or selection confines.
    QStringList confinements;

    /// Lists that are too long for the log, each with its title. The report has them whole.
    std::vector<std::pair<QString, QStringList>> lists;

    struct Parameter {
        QString name;
        QString meaning;
        QString value;
    };
    /// What was run, for the foot of a report.
    QString job;
    std::vector<Parameter> settings;

protected:
    virtual void show(const QString& /*line*/, bool /*warning*/) {}

private:
    const Monitor* outer_;
    /// Whether there are several regions, and whether the present one has a scale that the analysis has
    /// imposed.
    bool divided_ = false;
    bool imposed_ = false;
    QStringList notes_;
    QStringList cautions_;
};

} // namespace ptolemy::plugin
