package dev.versionx.saga;

import dev.versionx.json.Json;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.FollowUp;
import dev.versionx.step.ApplyContext;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Updates one saga's {@link Progression}. Each change is stored before its method returns. */
final class SagaJournal {
    private final ApplyContext applyContext;
    private final Map<String, Progression.Entry> entries = new LinkedHashMap<>();
    private Progression.Standing status;
    private @Nullable String error;

    SagaJournal(
            ApplyContext applyContext,
            Progression.Standing status,
            @Nullable String error,
            List<Progression.Entry> members) {
        this.applyContext = applyContext;
        this.status = status;
        this.error = error;
        members.forEach(entry -> entries.put(entry.name(), entry));
    }

    Progression.Entry of(String member) {
        return Objects.requireNonNull(entries.get(member), member);
    }

    void put(Progression.Entry entry) {
        entries.put(entry.name(), entry);
        write();
    }

    void reach(SagaParticipant participant, Progression.Stage stage) {
        put(of(participant.name()).at(stage));
    }

    /** With no cause, the earlier one stays. */
    void stand(Progression.Standing next, @Nullable String cause) {
        status = next;
        error = next == Progression.Standing.RELEASED ? null : cause == null ? error : UntrustedText.line(cause, 600);
        write();
        applyContext
                .state()
                .audit()
                .record(
                        "saga_" + Wording.id(next),
                        applyContext.root(),
                        applyContext.plan().id(),
                        error == null ? applyContext.plan().summary() : error);
    }

    /** A line for each member. */
    String account() {
        return Progression.describe(entries.values());
    }

    private void write() {
        Map<String, FollowUp> followUps = new LinkedHashMap<>();
        if (status == Progression.Standing.RUNNING || status == Progression.Standing.RELEASED) {
            applyContext
                    .plan()
                    .steps(FleetStep.InMember.class)
                    .forEach(step -> Optional.ofNullable(step.followUp())
                            .ifPresent(later -> followUps.put(step.member(), later)));
        }
        Progression now = new Progression(
                applyContext.plan().id(),
                UntrustedText.line(applyContext.plan().summary(), 200),
                status,
                applyContext.context().clock().instant().truncatedTo(ChronoUnit.SECONDS),
                error,
                List.copyOf(entries.values()),
                followUps);
        applyContext
                .state()
                .sagas()
                .write(now.id(), status.isOpen(), Json.tree(now).toString());
    }
}
