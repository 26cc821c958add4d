#include "plugin/records/candidate.h"

#include "core/base/format.h"
#include "core/journal/wording.h"

namespace ptolemy::plugin {

void CandidateRecord::judge(const Expected& expected) {
    if (site.located)
        miss = expected.judge(site.nearestTo(expected.position));
    if (!contradicts())
        slip.reset();
    if (slip)
        evidence +=
            ' ' + tr("It would fit if Ptolemy's %1 was %2, not %3: %4. The probability is for the text as "
                     "it stands.")
                      .arg(tr(axisName(slip->axis)), qs(formatAngle(slip->emended)),
                           qs(formatAngle(slip->transmitted)), tr(phraseFor(slip->error)));
}

} // namespace ptolemy::plugin
