package dev.versionx.cli.tui;

import dev.versionx.saga.Progression;
import dev.versionx.tools.dashboard.DashboardQueries;
import dev.versionx.tools.view.StyledText.Style;
import java.util.List;

/** The unfinished sagas and the latest others, kept current. */
final class SagaListScreen extends Screen {
    private final ScreenStack session;
    private List<Progression> sagas = List.of();

    SagaListScreen(ScreenStack session) {
        this.session = session;
    }

    @Override
    String title() {
        return "sagas";
    }

    @Override
    String keys() {
        return "enter follow it";
    }

    @Override
    void load() {
        session.await("Reading sagas", session.context().cwd(), DashboardQueries::sagas, found -> sagas = found);
    }

    @Override
    void tick() {
        session.watch(DashboardQueries::sagas, found -> sagas = found);
    }

    @Override
    Body body(int columns) {
        return sagas.isEmpty()
                ? Body.notice("No saga has run. To plan one, press n on a workspace that has members.", columns)
                : Body.list(
                        List.of("changed (UTC)", "saga", "state", "pushed", "summary"),
                        sagas.stream()
                                .map(saga -> List.of(
                                        RecordListScreen.time(saga.updatedAt().toString()),
                                        span(Style.DIM, saga.id().hex().substring(0, 8)),
                                        span(SagaScreen.style(saga.status()), SagaScreen.words(saga.status())),
                                        span(Style.PLAIN, SagaScreen.pushed(saga)),
                                        span(Style.PLAIN, saga.summary())))
                                .toList(),
                        List.of(),
                        columns);
    }

    @Override
    void press(String key) {
        if (key.equals("enter") && !sagas.isEmpty()) {
            session.open(new SagaScreen(
                    session, sagas.get(Math.min(cursor, sagas.size() - 1)).id().hex()));
        }
    }
}
