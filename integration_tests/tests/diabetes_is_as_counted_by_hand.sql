-- The second claim makes a case in 2012, and the stay another in 2013. The year 2010 is the run-in.
with by_hand (year, cases, people) as (
    values (2011, 0, 5), (2012, 1, 5), (2013, 2, 5), (2014, 2, 5)
)

select *
from by_hand
full join {{ ref('diabetes_by_year') }} as built using (year, cases, people)
where by_hand.year is null or built.year is null
