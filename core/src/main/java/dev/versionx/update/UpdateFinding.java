package dev.versionx.update;

import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Step;
import dev.versionx.registry.ReleaseListing;
import dev.versionx.text.UntrustedText;
import dev.versionx.version.Version;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A requirement, and what the registry's answers make of it. */
record UpdateFinding(
        SharedRequirement slot,
        VersionChoice choice,
        @Nullable String group,
        @Nullable Instant cutOff,
        @Nullable String link,
        List<String> notes,
        List<String> caveats) {
    /** For a requirement that no registry was asked about. */
    static UpdateFinding of(SharedRequirement requirement, VersionChoice choice) {
        return new UpdateFinding(requirement, choice, null, null, null, List.of(), List.of());
    }

    static UpdateFinding of(
            SharedRequirement requirement, VersionChoice choice, @Nullable String group, VersionChooser chooser) {
        List<ReleaseListing> listings =
                chooser.offers().stream().map(VersionChooser.Offer::listing).toList();
        Optional<String> link = Optional.ofNullable(choice.taken())
                .flatMap(taken ->
                        ProjectRegistries.ifAnswered(() -> listings.get(0).link(taken.to())))
                .map(UntrustedText::withoutCredentials)
                .filter(address -> address.matches("https?://[\\p{Graph}&&[^<>\"`]]{1,300}"));
        return new UpdateFinding(
                requirement,
                choice,
                group,
                chooser.rules().cutOff(),
                link.orElse(null),
                listings.stream().flatMap(listing -> listing.notes().stream()).toList(),
                listings.stream().flatMap(listing -> listing.caveat().stream()).toList());
    }

    UpdateFinding withNotes(List<String> more) {
        return new UpdateFinding(
                slot,
                choice,
                group,
                cutOff,
                link,
                Stream.concat(more.stream(), notes.stream()).toList(),
                caveats);
    }

    /** Absent where the requirement's text stays as it is. */
    Optional<Step.SetDependency> step() {
        String from = slot.first().requirement().text();
        return taken().filter(taken -> !taken.requirement().equals(from))
                .map(taken -> Step.SetDependency.of(
                        slot.site().manifest(),
                        slot.site().section(),
                        slot.site().name(),
                        from,
                        taken.requirement(),
                        new Step.Move(
                                slot.otherPackages(),
                                taken.from().toString(),
                                taken.to().toString(),
                                taken.bump(),
                                group,
                                link)));
    }

    UpdateFinding heldFor(HeldBack.Reason reason, String detail) {
        return new UpdateFinding(slot, choice.heldFor(reason, detail), group, cutOff, link, notes, caveats);
    }

    Optional<VersionChoice.Taken> taken() {
        return Optional.ofNullable(choice.taken());
    }

    List<HeldBack> heldBack() {
        String kept = taken().map(VersionChoice.Taken::to)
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
