package dev.versionx.tools.view;

import static dev.versionx.tools.view.StyledText.Style.DIM;
import static dev.versionx.tools.view.StyledText.Style.HEADING;
import static dev.versionx.tools.view.StyledText.Style.REMOVED;

import dev.versionx.error.Problem;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sections of a result that covers several members, and their total. */
public final class MemberSections {
    private MemberSections() {}

    public static void member(StyledText report, String name, Stream<StyledText> parts, @Nullable Problem error) {
        report.gap().add(HEADING, "== " + name);
        parts.flatMap(own -> own.lines().stream()).forEach(line -> report.line(line.toArray(StyledText.Span[]::new)));
        if (error != null) {
            report.add(REMOVED, error.code() + ": " + error.message())
                    .add(DIM, error.hint() == null ? "" : "hint: " + error.hint());
        }
    }

    public static StyledText total(StyledText report, int members, int failed, List<String> undeclared) {
        return report.gap()
                .notes(UndeclaredMembers.notes(undeclared))
                .add(
                        failed == 0 ? HEADING : REMOVED,
                        Wording.count(members, "member") + (failed == 0 ? "" : ", " + failed + " failed"));
    }
}
