package dev.versionx.across;

import dev.versionx.error.VersionxException;
import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.fleet.UndeclaredMembers;
import dev.versionx.policy.Decision;
import dev.versionx.policy.Statute;
import dev.versionx.policy.Verdict;
import dev.versionx.policy.Waiver;
import dev.versionx.text.UntrustedText;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Merges the members' policy verdicts into one, in which each finding names its member. */
public final class FleetVerdicts {
    private FleetVerdicts() {}

    /** A member that cannot be judged is denied. */
    public static Verdict verdict(List<Crowd.Result<Verdict>> results) {
        List<Verdict.Finding> findings = new ArrayList<>();
        List<String> checked = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (Crowd.Result<Verdict> result : results) {
            Seat seat = result.seat();
            VersionxException failure = result.failure();
            if (failure != null) {
                findings.add(new Verdict.Finding(
                        "member",
                        Decision.DENY,
                        UntrustedText.line(
                                lead(seat)
                                        + failure.getMessage()
                                        + (failure.hint() == null ? "" : ". " + failure.hint()),
                                800),
                        null,
                        null,
                        null,
                        null));
                continue;
            }
            Verdict own = Objects.requireNonNull(result.value());
            own.findings()
                    .forEach(finding -> findings.add(new Verdict.Finding(
                            finding.rule(),
                            finding.action(),
                            lead(seat) + finding.message(),
                            finding.file() == null ? null : placed(seat, finding.file()),
                            finding.line(),
                            finding.source() == null ? null : placed(seat, finding.source()),
                            finding.liftedBy())));
            own.notes().forEach(note -> notes.add(lead(seat) + note));
            checked.addAll(own.checked());
        }
        notes.addAll(UndeclaredMembers.notes(
                UndeclaredMembers.among(results.stream().map(Crowd.Result::seat).toList())));
        return Verdict.of(findings, notes, checked);
    }

    /** A member whose policy cannot be read is left out, since the verdict names it. */
    public static Statute statute(List<Crowd.Result<Statute>> results) {
        Set<Statute.Entry> rules = new LinkedHashSet<>();
        Set<Waiver> waivers = new LinkedHashSet<>();
        List<String> notes = new ArrayList<>();
        for (Crowd.Result<Statute> result : results) {
            Seat seat = result.seat();
            Statute own = result.value();
            if (own != null) {
                own.rules()
                        .forEach(rule -> rules.add(new Statute.Entry(
                                rule.id(), rule.kind(), rule.action(), rule.meaning(), placed(seat, rule.source()))));
                own.waivers()
                        .forEach(waiver -> waivers.add(new Waiver(
                                placed(seat, waiver.file()),
                                waiver.rule(),
                                waiver.scope(),
                                waiver.reason(),
                                waiver.author(),
                                waiver.expires(),
                                waiver.status())));
                own.notes().forEach(note -> notes.add(lead(seat) + note));
            }
        }
        return new Statute(List.copyOf(rules), List.copyOf(waivers), notes);
    }

    private static String lead(Seat seat) {
        return seat.name().equals(Seat.TOP) ? "" : UntrustedText.line(seat.name(), 200) + ": ";
    }

    private static String placed(Seat seat, String path) {
        return seat.name().equals(Seat.TOP) || path.matches("(/|fleet:).*") ? path : seat.name() + "/" + path;
    }
}
