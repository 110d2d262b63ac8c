import router from '@adonisjs/core/services/router';

const BenchController = () => import('#controllers/bench_controller');

router.get('/bench/json', [BenchController, 'json']);
router.get('/bench/get/:id', [BenchController, 'get']);
router.get('/bench/page', [BenchController, 'page']);
router.post('/bench/save', [BenchController, 'save']);
