package dev.versionx.saga;

import dev.versionx.json.Json;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.FollowUp;
import dev.versionx.task.Scene;
import dev.versionx.text.Untrusted;
import dev.versionx.text.Words;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One saga's {@link Progression}. Each change is in the store when its method returns. */
final class Journal {
    private final Scene scene;
    private final Map<String, Progression.Entry> entries = new LinkedHashMap<>();
    private Progression.Standing standing;
    private @Nullable String error;

    Journal(Scene scene, Progression.Standing standing, @Nullable String error, List<Progression.Entry> members) {
        this.scene = scene;
        this.standing = standing;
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

    void reach(Party party, Progression.Stage stage) {
        put(of(party.name()).at(stage));
    }

    /** With no cause, the earlier one stays. */
    void stand(Progression.Standing next, @Nullable String cause) {
        standing = next;
        error = next == Progression.Standing.RELEASED ? null : cause == null ? error : Untrusted.line(cause, 600);
        write();
        scene.state()
                .audit()
                .record(
                        "saga_" + Words.id(next),
                        scene.root(),
                        scene.plan().id(),
                        error == null ? scene.plan().summary() : error);
    }

    /** A line for each member. */
    String account() {
        return Progression.describe(entries.values());
    }

    private void write() {
        Map<String, FollowUp> followUps = new LinkedHashMap<>();
        if (standing == Progression.Standing.RUNNING || standing == Progression.Standing.RELEASED) {
            scene.plan()
                    .steps(FleetStep.InMember.class)
                    .forEach(step -> Optional.ofNullable(step.followUp())
                            .ifPresent(later -> followUps.put(step.member(), later)));
        }
        Progression now = new Progression(
                scene.plan().id(),
                Untrusted.line(scene.plan().summary(), 200),
                standing,
                scene.context().clock().instant().truncatedTo(ChronoUnit.SECONDS),
                error,
                List.copyOf(entries.values()),
                followUps);
        scene.state().sagas().write(now.id(), standing.isOpen(), Json.tree(now).toString());
    }
}
