package dev.versionx.policy;

import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.SetWaiver;
import dev.versionx.text.UntrustedText;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A time in which nothing changes: from one moment or day until another, on some days of each week, or both. */
record FreezeWindowCheck(
        @Nullable String from,
        @Nullable String until,
        @OmitEmpty List<String> days,
        @Nullable String timezone) implements RuleCheck {
    @Override
    public void validate() {
        if (from == null && until == null && days.isEmpty()) {
            throw new IllegalArgumentException("it needs from, until or days");
        } else if (!start().isBefore(end())) {
            throw new IllegalArgumentException("from must be before until");
        }
        days.forEach(FreezeWindowCheck::day);
        zone();
    }

    @Override
    public Stream<Breach> breaches(RuleContext ruleContext, List<RuleSubject> subjects) {
        Instant now = ruleContext.now();
        boolean frozen = !now.isBefore(start())
                && now.isBefore(end())
                && (days.isEmpty()
                        || days.stream()
                                .anyMatch(
                                        name -> day(name) == now.atZone(zone()).getDayOfWeek()));
        // A waiver is the way through a freeze, so the freeze does not stop it.
        List<RuleSubject> stopped = subjects.stream()
                .filter(subject -> !(subject instanceof RuleSubject.Act act && act.step() instanceof SetWaiver))
                .toList();
        return frozen ? RuleCheck.ofPlan(stopped, "changes are frozen" + when()) : Stream.empty();
    }

    private Instant start() {
        return from == null ? Instant.MIN : PolicyDates.parse(from, zone(), false);
    }

    private Instant end() {
        return until == null ? Instant.MAX : PolicyDates.parse(until, zone(), true);
    }

    private ZoneId zone() {
        try {
            return timezone == null ? ZoneOffset.UTC : ZoneId.of(timezone);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    UntrustedText.quote(String.valueOf(timezone)) + " is no time zone, such as Europe/Berlin", e);
        }
    }

    private static DayOfWeek day(String name) {
        return Arrays.stream(DayOfWeek.values())
                .filter(day -> name.length() >= 3 && day.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(UntrustedText.quote(name) + " is no day of the week"));
    }

    private String when() {
        return (days.isEmpty() ? "" : " on " + String.join(", ", days)) + (from == null ? "" : " from " + from)
                + (until == null ? "" : " until " + until) + " (" + Objects.requireNonNullElse(timezone, "UTC") + ")";
    }

    @Override
    public String describe() {
        return "any change" + when();
    }
}
