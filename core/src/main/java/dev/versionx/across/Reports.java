package dev.versionx.across;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.error.Problem;
import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.UntrustedText;
import dev.versionx.update.Outdated;
import dev.versionx.workspace.Status;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One operation's result from each member of a fleet. */
public record Reports(
        String workspace,

        @JsonPropertyDescription("How many members have an error, on all pages.")
        int failed,

        List<Entry> members,

        @JsonPropertyDescription("The members that are known only from having been planned in.") @OmitEmpty
        List<String> undeclared) {
    public Reports(String workspace, int failed, List<Entry> members) {
        this(workspace, failed, members, List.of());
    }

    /** It has the answer to the one question that was asked, or an error. */
    public record Entry(
            String name,
            String directory,
            @Nullable Status status,
            @Nullable Outdated outdated,
            @OmitEmpty List<String> checks,
            @Nullable Problem error) {
        /** A manifest that cannot be read makes the member a broken one. */
        public static Entry of(Seat seat, Status status) {
            return new Entry(
                    seat.name(),
                    seat.directory().toString(),
                    status,
                    null,
                    List.of(),
                    status.problems().stream().findFirst().orElse(null));
        }

        public static Entry of(Seat seat, Outdated outdated) {
            return new Entry(seat.name(), seat.directory().toString(), null, outdated, List.of(), null);
        }

        static Entry of(Seat seat, List<String> checks, @Nullable VersionxException failure) {
            return new Entry(
                    seat.name(),
                    seat.directory().toString(),
                    null,
                    null,
                    checks,
                    failure == null ? null : problem(failure));
        }
    }

    /** A member's failure, short enough to stand beside many. */
    public static Problem problem(VersionxException failure) {
        return new Problem(
                failure.code().id(),
                UntrustedText.cut(UntrustedText.clean(failure.getMessage()), 2000),
                failure.hint());
    }

    public static Reports of(Path root, Crowd crowd, BiFunction<Context, Seat, Entry> work) {
        List<Entry> entries = crowd.each(work).stream()
                .map(result -> Objects.requireNonNullElseGet(
                        result.value(), () -> Entry.of(result.seat(), List.of(), result.failure())))
                .toList();
        return new Reports(
                root.toString(),
                (int) entries.stream().filter(entry -> entry.error() != null).count(),
                entries,
                UndeclaredMembers.among(crowd.seats()));
    }
}
