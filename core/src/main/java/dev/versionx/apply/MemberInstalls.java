package dev.versionx.apply;

import dev.versionx.fleet.Crowd;
import dev.versionx.fleet.Seat;
import dev.versionx.plan.FleetStep;
import dev.versionx.state.Notes;
import dev.versionx.task.Performer;
import dev.versionx.task.Scene;
import dev.versionx.task.Work;
import dev.versionx.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Installs members' dependencies side by side. One that fails does not stop the others, and only it runs again. */
final class MemberInstalls implements Performer<FleetStep.InstallInMembers> {
    @Override
    public Work prepare(FleetStep.InstallInMembers step, Scene scene, Map<String, TextFile> planned) {
        Map<Seat, Share> shares = new LinkedHashMap<>();
        Share.of(scene).stream()
                .filter(share -> step.members().contains(share.seat().name()))
                .forEach(share -> shares.put(share.seat(), share));
        return notes -> {
            List<Seat> due = shares.keySet().stream()
                    .filter(seat -> notes.get(key(seat.name())).isEmpty())
                    .toList();
            new Crowd(scene.context(), due).all((own, seat) -> {
                Objects.requireNonNull(shares.get(seat)).install(own);
                synchronized (shares) {
                    notes.put(key(seat.name()), "done");
                }
                return seat;
            });
        };
    }

    @Override
    public boolean mayHaveHappened(FleetStep.InstallInMembers step, Scene scene, Notes notes) {
        return step.members().stream().anyMatch(member -> notes.get(key(member)).isPresent());
    }

    private static String key(String member) {
        return "installed " + member;
    }
}
