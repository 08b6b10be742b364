package dev.versionx.update;

import dev.versionx.ecosystem.Version;
import dev.versionx.plan.HeldBack;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A requirement, and what the registry's answers make of it. */
record Finding(
        Slot slot,
        Choice choice,
        @Nullable String group,
        @Nullable Instant cutOff,
        @Nullable String link,
        List<String> notes,
        List<String> caveats) {
    Finding heldFor(HeldBack.Reason reason, String detail) {
        return new Finding(slot, choice.heldFor(reason, detail), group, cutOff, link, notes, caveats);
    }

    Optional<Choice.Taken> taken() {
        return Optional.ofNullable(choice.taken());
    }

    List<HeldBack> heldBack() {
        String kept = taken().map(Choice.Taken::to)
                .or(slot::current)
                .map(Version::toString)
                .orElse(null);
        return choice.holds().stream()
                .map(hold -> new HeldBack(
                        slot.site().name(),
                        slot.ecosystem().id(),
                        slot.site().manifest(),
                        kept,
                        hold.version() == null ? null : hold.version().toString(),
                        hold.reason(),
                        hold.detail()))
                .toList();
    }

    /** Whether a minimum age applies to a new version that has no date. */
    boolean isAgeUnchecked() {
        return cutOff != null
                && taken().filter(
                                taken -> taken.bump() != null && taken.release().published() == null)
                        .isPresent();
    }
}
