-- counts_people decides what a release hides: a count of people has a complement, and visits or days have none.
select
    measure,
    rate,
    per,
    counts_people,
    is_by_case_status,
    needs,
    input_table
from (
    values
    ('population', 'prevalence', 100, true, false, 'nothing', null),
    ('incident_cases', 'incidence', 1000, true, false, 'nothing', null),
    ('deaths', 'mortality', 1000, true, true, 'death dates', null),
    ('gp_visits', 'gp_visits', 1, false, true, 'provider types', 'physician_claims'),
    ('specialist_visits', 'specialist_visits', 1, false, true, 'provider types', 'physician_claims'),
    ('hospital_days', 'hospital_days', 1, false, true, 'discharge dates', 'hospital_stays'),
    ('hospitalized_', 'hospitalized_', 1000, true, true, 'stays', 'hospital_stays'),
    ('reference_positive', null, null, true, true, null, null),
    ('reference_negative', null, null, true, true, null, null)
) as measures (measure, rate, per, counts_people, is_by_case_status, needs, input_table)  -- noqa: AL05
