package dev.versionx.update;

import dev.versionx.ecosystem.Release;
import dev.versionx.ecosystem.Version;
import dev.versionx.plan.Bump;
import dev.versionx.plan.HeldBack;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one requirement.
 *
 * @param latest the newest stable version that is not withdrawn
 * @param holds the newest version that was passed over for each reason
 */
record Choice(@Nullable Taken taken, @Nullable Version latest, List<Hold> holds) {
    static final Choice NOTHING = new Choice(null, null, List.of());

    /** {@code requirement} is the text afterwards, which may be the same. */
    record Taken(Version from, Release release, String requirement) {
        Version to() {
            return release.version();
        }

        @Nullable
        Bump bump() {
            return to().isAfter(from) ? from.bumpTo(to()) : from.isAfter(to()) ? to().bumpTo(from) : null;
        }
    }

    record Hold(@Nullable Version version, HeldBack.Reason reason, String detail) {}

    static Choice notLookedFor(HeldBack.Reason reason, String detail) {
        return new Choice(null, null, List.of(new Hold(null, reason, detail)));
    }

    /** This choice, with what it took held back after all. */
    Choice heldFor(HeldBack.Reason reason, String detail) {
        return taken == null
                ? this
                : new Choice(
                        null,
                        latest,
                        Stream.concat(holds.stream(), Stream.of(new Hold(taken.to(), reason, detail)))
                                .toList());
    }
}
