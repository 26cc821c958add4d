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
    void caution(const QString& line);
    /// Nothing if there are no ids. They follow the sentence.
    void cautionOf(const QString& sentence, QStringList ids);
    const QStringList& notes() const { return notes_; }
    const QStringList& cautions() const { return cautions_; }

    void log(const std::string& line) override { note(qs(line)); }
    void warn(const std::string& line) override { caution(qs(line)); }
    bool cancelled() const override { return outer_ != nullptr && outer_->cancelled(); }
    std::string translate(const char* phrase) const override { return tr(phrase).toStdString(); }
    std::string whereAre(const std::vector<std::string>& ids) const override;

    /// For whereAre(): each place's province and name by its id.
    QHash<QString, std::pair<QString, QString>> placeNames;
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
    QStringList notes_;
    QStringList cautions_;
};

} // namespace ptolemy::plugin
